file(GLOB sources CONFIGURE_DEPENDS *.cc)
add_library(fever-sweep STATIC ${sources})
target_link_libraries(fever-sweep PUBLIC fever-emulate)

if(FEVER_BUILD_TESTS)
  fever_app_test(fever-sweep-test RUNS_FEVER SOURCES test/*.cc LIBRARIES fever-sweep)
endif()
