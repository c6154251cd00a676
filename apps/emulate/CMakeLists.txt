find_package(SQLite3 REQUIRED)
find_package(Threads REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cc)
list(FILTER sources EXCLUDE REGEX "-test\\.cc$")
add_library(fever-emulate STATIC ${sources})
target_link_libraries(fever-emulate PUBLIC fever-run PRIVATE Boost::headers SQLite::SQLite3 Threads::Threads)
target_compile_definitions(fever-emulate PRIVATE FEVER_LIBRARY_ARCHITECTURE="${CMAKE_LIBRARY_ARCHITECTURE}")
set_target_properties(fever-emulate PROPERTIES UNITY_BUILD_BATCH_SIZE 0) # Asio is slow to compile.

if(FEVER_BUILD_TESTS)
  fever_app_test(fever-emulate-test RUNS_FEVER SOURCES test/*.cc LIBRARIES fever-emulate)
endif()
