# find_package(fever) gives fever::module, for ns-3 programs, and fever::command-line, for a program
# that adds a pacemaker and then acts as `fever` does.
include(CMakeFindDependencyMacro)
if(NOT TARGET ns3::libcore AND NOT TARGET ns3::core)
  find_dependency(ns3)
endif()
find_dependency(Boost COMPONENTS program_options)
find_dependency(fmt)
find_dependency(ICU COMPONENTS uc)
find_dependency(nlohmann_json)
find_dependency(pugixml)
find_dependency(SQLite3)
find_dependency(Threads)
find_dependency(tomlplusplus)
find_dependency(PkgConfig)
pkg_check_modules(sodium REQUIRED QUIET IMPORTED_TARGET libsodium)
pkg_check_modules(muparser REQUIRED QUIET IMPORTED_TARGET muparser)

include(${CMAKE_CURRENT_LIST_DIR}/fever-targets.cmake)
