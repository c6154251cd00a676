file(GLOB sources CONFIGURE_DEPENDS *.cc)
add_library(fever-run STATIC ${sources})
target_link_libraries(fever-run PUBLIC fever-stored)
