file(GLOB sources CONFIGURE_DEPENDS *.cc)
add_library(fever-scenario STATIC ${sources})
target_link_libraries(fever-scenario PUBLIC fever::module fever-clocklog fever-topology
                      tomlplusplus::tomlplusplus)
