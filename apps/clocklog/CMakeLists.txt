file(GLOB sources CONFIGURE_DEPENDS *.cc daemons/*.cc tables/*.cc)
add_library(fever-clocklog STATIC ${sources})
target_link_libraries(fever-clocklog PUBLIC fever-module fever-support)

if(FEVER_BUILD_TESTS)
  fever_app_test(fever-clocklog-test RUNS_FEVER SOURCES test/*.cc LIBRARIES fever-scenario)
endif()
