find_package(Boost REQUIRED COMPONENTS program_options)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(tomlplusplus REQUIRED)

file(GLOB commands CONFIGURE_DEPENDS commands/*.cc)
list(FILTER commands EXCLUDE REGEX "/main\\.cc$")

# Objects, not an archive: commands register themselves, so a linker would leave them out.
add_library(fever-command-line OBJECT ${commands})
add_library(fever::command-line ALIAS fever-command-line)
target_link_libraries(fever-command-line PRIVATE Boost::program_options)
file(RELATIVE_PATH data_dir ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DATADIR}/fever)
target_compile_definitions(fever-command-line PRIVATE FEVER_DATA_DIR="${data_dir}")
target_compile_features(fever-command-line PUBLIC cxx_std_20)

add_executable(fever commands/main.cc)
target_link_libraries(fever PRIVATE fever::command-line)

# A GoogleTest program, from the SOURCES that match these patterns. With RUNS_FEVER its tests may
# use test/program.h to run `fever` itself, and the module's test helpers.
function(fever_app_test name)
  cmake_parse_arguments(PARSE_ARGV 1 arg RUNS_FEVER "" "SOURCES;LIBRARIES")
  file(GLOB sources CONFIGURE_DEPENDS ${arg_SOURCES})
  add_executable(${name} ${sources})
  target_link_libraries(${name} PRIVATE ${arg_LIBRARIES} GTest::gmock_main)
  if(arg_RUNS_FEVER)
    target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR}/ns3-module/test)
    target_compile_definitions(${name} PRIVATE FEVER_PROGRAM="$<TARGET_FILE:fever>"
                                               FEVER_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
    add_dependencies(${name} fever)
  endif()
  gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST PROPERTIES ENVIRONMENT FEVER_CHECK_INVARIANTS=1)
endfunction()

# Each other folder with a CMakeLists.txt is a library, named fever-FOLDER.
file(GLOB lists CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(list ${lists})
  get_filename_component(folder ${list} DIRECTORY)
  get_filename_component(name ${folder} NAME)
  if(NOT name MATCHES "^(test|example)$")
    add_subdirectory(${name})
    target_link_libraries(fever-command-line PUBLIC fever-${name})
    list(APPEND libraries ${name})
  endif()
endforeach()

# Other names for fever-support, which programs outside may link.
foreach(name input process)
  add_library(fever-${name} INTERFACE)
  target_link_libraries(fever-${name} INTERFACE fever-support)
  list(APPEND libraries ${name})
endforeach()

add_subdirectory(example)
include(package/package.cmake)

if(FEVER_BUILD_TESTS)
  add_subdirectory(test)
endif()
