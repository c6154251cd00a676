set(CMAKE_CXX_STANDARD 20)

# The protocols are tested without ns-3, which they must not need.
file(GLOB sources CONFIGURE_DEPENDS protocol/*.cc)
add_executable(fever-protocol-test ${sources})
target_link_libraries(fever-protocol-test PRIVATE fever-protocol GTest::gmock_main)
gtest_discover_tests(fever-protocol-test DISCOVERY_MODE PRE_TEST PROPERTIES ENVIRONMENT FEVER_CHECK_INVARIANTS=1)

# So are the checks.
file(GLOB sources CONFIGURE_DEPENDS monitor/*.cc)
add_executable(fever-monitor-test ${sources})
target_include_directories(fever-monitor-test PRIVATE .)
target_link_libraries(fever-monitor-test PRIVATE fever-monitor GTest::gmock_main)
gtest_discover_tests(fever-monitor-test DISCOVERY_MODE PRE_TEST)

file(GLOB sources CONFIGURE_DEPENDS *.cc)
add_executable(fever-module-test ${sources})
target_link_libraries(fever-module-test PRIVATE fever::module GTest::gmock_main)
gtest_discover_tests(fever-module-test DISCOVERY_MODE PRE_TEST PROPERTIES ENVIRONMENT FEVER_CHECK_INVARIANTS=1)

add_test(NAME Example.PointToPointCommits COMMAND fever-point-to-point)
set_tests_properties(Example.PointToPointCommits PROPERTIES
                     PASS_REGULAR_EXPRESSION "commits block 50\n.*agreement: held"
                     FAIL_REGULAR_EXPRESSION "violated")
