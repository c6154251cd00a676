find_package(benchmark QUIET)
if(benchmark_FOUND)
  file(GLOB sources CONFIGURE_DEPENDS *.cc)
  add_executable(fever-benchmark ${sources})
  target_link_libraries(fever-benchmark PRIVATE fever-emulate benchmark::benchmark ${NS3}point-to-point
                                                PkgConfig::sodium)
  # So that it can count the signatures that are really verified.
  target_link_options(fever-benchmark PRIVATE LINKER:--wrap=crypto_sign_verify_detached
                                              LINKER:--wrap=crypto_sign_detached)
endif()
