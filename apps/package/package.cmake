# What `cmake --install` and CPack lay down: the program, its examples and manual, and a CMake package.
include(CMakePackageConfigHelpers)

install(TARGETS fever)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/experiments ${PROJECT_SOURCE_DIR}/topologies
        DESTINATION ${CMAKE_INSTALL_DATADIR}/fever
        FILES_MATCHING REGEX "\\.(toml|csv|gml|md)$" PATTERN sets EXCLUDE)
# In the checkout's layout, so that the pages' links hold.
install(FILES ${PROJECT_SOURCE_DIR}/README.md TYPE DOC)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/results TYPE DOC PATTERN runs EXCLUDE)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/ns3-module/doc ${PROJECT_SOURCE_DIR}/ns3-module/examples
        DESTINATION ${CMAKE_INSTALL_DOCDIR}/ns3-module)

set(library_dir ${CMAKE_INSTALL_LIBDIR}/fever)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/fever)
set(header_dir ${CMAKE_INSTALL_INCLUDEDIR}/fever)
set(targets)
foreach(name protocol module command-line ${libraries})
  set_target_properties(fever-${name} PROPERTIES EXPORT_NAME ${name})
  list(APPEND targets fever-${name})
endforeach()
install(TARGETS ${targets} EXPORT fever
        ARCHIVE DESTINATION ${library_dir} OBJECTS DESTINATION ${library_dir}
        INCLUDES DESTINATION ${header_dir})
file(GLOB_RECURSE headers CONFIGURE_DEPENDS
     ${PROJECT_SOURCE_DIR}/ns3-module/model/*.h ${PROJECT_SOURCE_DIR}/ns3-module/helper/*.h)
install(FILES ${headers} DESTINATION ${header_dir}/ns3)
install(FILES commands/command-line.h DESTINATION ${header_dir}/commands)

install(EXPORT fever NAMESPACE fever:: FILE fever-targets.cmake DESTINATION ${package_dir})
write_basic_package_version_file(fever-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES package/fever-config.cmake ${CMAKE_CURRENT_BINARY_DIR}/fever-config-version.cmake
        DESTINATION ${package_dir})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "Fever testbed maintainers")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "BFT view synchronisation on simulated wide-area networks")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "Runs Fever and its rivals under HotStuff on ns-3, with imperfect clocks,\noutages and Byzantine faults, and says which guarantees held.")
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "gnuplot-nox | gnuplot, iproute2, libfaketime")
# For building against it.
set(CPACK_DEBIAN_PACKAGE_SUGGESTS
    "cmake, pkg-config, ns3, libns3-dev, libgsl-dev, libsqlite3-dev, libxml2-dev, libpython3-dev, \
libsodium-dev, libboost-program-options-dev, libtomlplusplus-dev, nlohmann-json3-dev, libpugixml-dev, \
libfmt-dev, libicu-dev, libmuparser-dev")
set(CPACK_STRIP_FILES ON)
include(CPack)
