find_package(ICU REQUIRED COMPONENTS uc)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cc)
list(FILTER sources EXCLUDE REGEX "-test\\.cc$")
add_library(fever-support STATIC ${sources})
target_include_directories(fever-support PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/apps>)
target_link_libraries(fever-support PUBLIC fever-protocol fmt::fmt nlohmann_json::nlohmann_json
                      PRIVATE ICU::uc PkgConfig::sodium)
