# As contrib/fever in an ns-3 source tree.
if(COMMAND build_lib)
  find_library(FEVER_SODIUM sodium)
  find_path(FEVER_BOOST_GRAPH boost/graph/compressed_sparse_row_graph.hpp)
  if(NOT FEVER_SODIUM OR NOT FEVER_BOOST_GRAPH)
    message(STATUS "The fever module is left out: it needs libsodium and Boost.Graph")
    return()
  endif()
  file(GLOB_RECURSE sources RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS model/*.cc helper/*.cc)
  file(GLOB_RECURSE headers RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS model/*.h helper/*.h)
  # ns-3 gives each header a stub in ns3/, and keeps the stub even if the header has since moved.
  file(GLOB stubs ${CMAKE_HEADER_OUTPUT_DIRECTORY}/fever-*.h)
  foreach(stub ${stubs})
    file(STRINGS ${stub} line LIMIT_COUNT 1)
    string(REGEX REPLACE "^#include \"(/.*)\"$" "\\1" header "${line}")
    if(IS_ABSOLUTE "${header}" AND NOT EXISTS "${header}")
      file(REMOVE ${stub})
    endif()
  endforeach()
  build_lib(LIBNAME fever
            SOURCE_FILES ${sources}
            HEADER_FILES ${headers}
            TEST_SOURCES test/ns3/fever-test-suite.cc
            LIBRARIES_TO_LINK ${libinternet} ${libpoint-to-point} ${libvirtual-net-device}
                              ${libflow-monitor} ${FEVER_SODIUM})
  return()
endif()

# As part of the testbed, against an installed ns-3.

# The module is C++17: ns-3.37's core-module.h, which most ns-3 programs include, is not valid C++20.
# A later ns-3 raises the standard of the targets that use it.
set(CMAKE_CXX_STANDARD 17)

# ns-3 flattens a module's headers into ns3/. Do the same, in a folder for each target, so that a
# target sees only the headers of those that it links.
function(fever_library name)
  set(include_dir ${PROJECT_BINARY_DIR}/include/${name})
  set(sources)
  foreach(folder ${ARGN})
    file(GLOB_RECURSE found CONFIGURE_DEPENDS ${folder}/*.cc)
    list(APPEND sources ${found})
    file(GLOB_RECURSE headers CONFIGURE_DEPENDS ${folder}/*.h)
    foreach(header ${headers})
      get_filename_component(header_name ${header} NAME)
      file(RELATIVE_PATH target ${include_dir}/ns3 ${header})
      file(CONFIGURE OUTPUT ${include_dir}/ns3/${header_name} CONTENT "#include \"${target}\"\n")
    endforeach()
  endforeach()
  add_library(${name} STATIC ${sources})
  target_include_directories(${name} PUBLIC $<BUILD_INTERFACE:${include_dir}>)
  target_compile_features(${name} PUBLIC cxx_std_17)
  # As one file, so that the many small calls on a message's path are inlined.
  set_target_properties(${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
endfunction()

# doc/performance.md gives what these flags gain. They would only slow a sanitizer's build down.
set(tuning)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND NOT FEVER_LINT AND NOT CMAKE_CXX_FLAGS MATCHES -fsanitize)
  # A message's path is many small calls. Inlining them freely spares the code all hints.
  set(tuning -O3 --param=max-inline-insns-auto=150 --param=inline-unit-growth=200)
  if(CMAKE_SYSTEM_PROCESSOR STREQUAL "x86_64")
    # GCC would compute a 128-bit time in halves and copy it whole, which stalls the processor.
    list(APPEND tuning -mno-stv -fsplit-wide-types-early -fno-tree-vectorize)
  endif()
endif()

fever_library(fever-protocol model/support model/protocol)
target_link_libraries(fever-protocol PRIVATE PkgConfig::sodium)

# The checks alone, which need no ns-3. The module compiles them again, so that it can inline them.
fever_library(fever-monitor model/conditions model/monitor)
target_link_libraries(fever-monitor PUBLIC fever-protocol)
set_target_properties(fever-monitor PROPERTIES EXCLUDE_FROM_ALL ON)

fever_library(fever-module model/conditions model/monitor model/engine model/clock model/network
              model/committee helper)
find_package(Boost REQUIRED)
target_link_libraries(fever-module
                      PUBLIC fever-protocol ${NS3}core ${NS3}network ${NS3}internet
                             ${NS3}point-to-point ${NS3}virtual-net-device ${NS3}flow-monitor
                      PRIVATE Boost::headers)
target_compile_features(fever-module PUBLIC cxx_std_${NS3_CXX_STANDARD})
# NS_LOG works in every build. Each file's log component is a variable named g_log, so when the
# files are compiled as one, CMake makes that name a macro for a name of the file's own.
target_compile_definitions(fever-module PRIVATE NS3_LOG_ENABLE)
set_target_properties(fever-module PROPERTIES UNITY_BUILD_UNIQUE_ID g_log)
foreach(target fever-protocol fever-module)
  target_compile_options(${target} PRIVATE "$<$<CONFIG:Release>:${tuning}>")
endforeach()
add_library(fever::module ALIAS fever-module)

foreach(example fever-point-to-point fever-drifting-partition fever-own-trace-source)
  add_executable(${example} examples/${example}.cc)
  target_link_libraries(${example} PRIVATE fever::module)
endforeach()

if(FEVER_BUILD_TESTS)
  add_subdirectory(test)
endif()
