pkg_check_modules(muparser REQUIRED IMPORTED_TARGET muparser)

file(GLOB sources CONFIGURE_DEPENDS *.cc)
add_library(fever-stored STATIC ${sources})
target_link_libraries(fever-stored PUBLIC fever-scenario PRIVATE PkgConfig::muparser PkgConfig::sodium)
set_source_files_properties(versions.cc PROPERTIES COMPILE_DEFINITIONS
                            "FEVER_VERSION=\"${PROJECT_VERSION}\";FEVER_NS3_VERSION=\"${ns3_VERSION}\"")
