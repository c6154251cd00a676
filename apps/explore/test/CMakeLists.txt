# A program of its own, because it adds to the catalogues, from which every search draws.
add_executable(fever-broken-protocols broken-protocols.cc)
target_link_libraries(fever-broken-protocols PRIVATE fever-explore)
add_test(NAME Explore.CatchesEveryBrokenProtocol COMMAND fever-broken-protocols)
set_tests_properties(Explore.CatchesEveryBrokenProtocol PROPERTIES ENVIRONMENT FEVER_CHECK_INVARIANTS=1)
# A folder cannot be made inside a file.
add_test(NAME Explore.BrokenProtocolsMakeTheirFolderFirst
         COMMAND fever-broken-protocols 1 ${CMAKE_CURRENT_LIST_FILE}/folder)
set_tests_properties(Explore.BrokenProtocolsMakeTheirFolderFirst PROPERTIES
                     PASS_REGULAR_EXPRESSION "^fever-broken-protocols: .*folder")

fever_app_test(fever-explore-test RUNS_FEVER SOURCES *-test.cc LIBRARIES fever-explore)
