file(GLOB sources CONFIGURE_DEPENDS *.cc)
add_library(fever-process STATIC ${sources})
target_link_libraries(fever-process PUBLIC fever-input)
