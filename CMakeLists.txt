cmake_minimum_required(VERSION 3.20)
project(fever VERSION 0.1.0 LANGUAGES CXX)

option(FEVER_BUILD_TESTS "Build the tests" ON)

option(FEVER_LINT "Leave out the flags that clang-tidy does not know" OFF)
# Most compile time goes to libraries' headers, so sources are compiled several at a time.
set(CMAKE_UNITY_BUILD ON CACHE BOOL "Compile sources in batches")
set(CMAKE_UNITY_BUILD_BATCH_SIZE 10 CACHE STRING "Sources in a batch; 0 is a whole target")
include(GNUInstallDirs)
set(CMAKE_SKIP_INSTALL_ALL_DEPENDENCY ON) # Installing needs the program, not the tests.

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")

# No fused multiply-add, so that results do not depend on the processor.
add_compile_options(-Wall -Wextra -Wshadow -Wconversion -Wno-sign-conversion
                    -Wno-missing-field-initializers -ffp-contract=off)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  add_compile_options(-Wno-restrict) # GCC 12 raises it falsely inside std::string.
endif()

find_package(ns3 REQUIRED)
# What the names of ns-3's targets begin with. They lost their "lib" in ns-3.43.
if(TARGET ns3::core)
  set(NS3 ns3::)
else()
  set(NS3 ns3::lib)
endif()
# The C++ standard that ns-3's headers are written in. Its package does not say.
if(ns3_VERSION VERSION_GREATER_EQUAL 3.46 OR ns3_VERSION MATCHES "3-dev")
  set(NS3_CXX_STANDARD 23)
elseif(ns3_VERSION VERSION_GREATER_EQUAL 3.41)
  set(NS3_CXX_STANDARD 20)
else()
  set(NS3_CXX_STANDARD 17)
endif()
find_package(PkgConfig REQUIRED)
pkg_check_modules(sodium REQUIRED IMPORTED_TARGET libsodium)

if(FEVER_BUILD_TESTS)
  enable_testing()
  find_package(GTest REQUIRED)
  include(GoogleTest)
endif()

add_subdirectory(ns3-module)
add_subdirectory(apps)
