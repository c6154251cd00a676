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

# The suite that test.py runs in an ns-3 source tree, where ns-3 brings the runner.
add_executable(fever-ns3-test ns3/fever-test-suite.cc ns3/test-runner.cc)
target_link_libraries(fever-ns3-test PRIVATE fever::module)
set_target_properties(fever-ns3-test PROPERTIES CXX_STANDARD 17)
add_test(NAME Ns3.TestSuite COMMAND fever-ns3-test --suite=fever --verbose)
set_tests_properties(Ns3.TestSuite PROPERTIES PASS_REGULAR_EXPRESSION "^PASS fever")

add_test(NAME Ns3.LogsWhatIsAskedFor COMMAND fever-drifting-partition --partition=100s)
set_tests_properties(Ns3.LogsWhatIsAskedFor PROPERTIES
                     ENVIRONMENT NS_LOG=FeverWindowGate=info:FeverCommittee=info
                     PASS_REGULAR_EXPRESSION "4 replicas run fever.*window 0 closes at 100 s"
                     FAIL_REGULAR_EXPRESSION "drops message|enters view")

add_test(NAME Example.PointToPointCommits COMMAND fever-point-to-point)
set_tests_properties(Example.PointToPointCommits PROPERTIES
                     PASS_REGULAR_EXPRESSION "commits block 50\n.*agreement: held"
                     FAIL_REGULAR_EXPRESSION "violated")

# 5% of a partition of 100 s is a gap of 5 s, and of 400 s one of 20 s. A turn lasts 15 s.
add_test(NAME Example.AShortPartitionIsSurvived COMMAND fever-drifting-partition --partition=100s)
add_test(NAME Example.ALongPartitionStalls COMMAND fever-drifting-partition --partition=400s)
set_tests_properties(Example.AShortPartitionIsSurvived PROPERTIES PASS_REGULAR_EXPRESSION "^live")
set_tests_properties(Example.ALongPartitionStalls PROPERTIES PASS_REGULAR_EXPRESSION "^stalled")

# A silent leader puts kΓ + 4δ between two QCs.
add_test(NAME Example.OwnTraceSourceFires COMMAND fever-own-trace-source)
set_tests_properties(Example.OwnTraceSourceFires PROPERTIES PASS_REGULAR_EXPRESSION "no QC for \\+15.2s")
