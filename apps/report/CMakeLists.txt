file(GLOB sources CONFIGURE_DEPENDS *.cc data/*.cc figures/*.cc pages/*.cc sequence/*.cc)
add_library(fever-report STATIC ${sources})
target_link_libraries(fever-report PUBLIC fever-stored PRIVATE Boost::headers)

if(FEVER_BUILD_TESTS)
  fever_app_test(fever-report-test RUNS_FEVER SOURCES test/*.cc LIBRARIES fever-report)
endif()
