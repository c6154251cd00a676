# A program of its own, because it adds to the catalogues, from which every search draws.
add_executable(fever-broken-protocols broken-protocols.cc)
target_link_libraries(fever-broken-protocols PRIVATE fever-explore)
add_test(NAME Explore.CatchesEveryBrokenProtocol COMMAND fever-broken-protocols)

fever_app_test(fever-explore-test RUNS_FEVER SOURCES *-test.cc LIBRARIES fever-explore)
