find_package(pugixml REQUIRED)

# The built-in topologies are compiled in, so that the program runs from any folder.
file(GLOB built_ins CONFIGURE_DEPENDS
     ${PROJECT_SOURCE_DIR}/topologies/*.csv ${PROJECT_SOURCE_DIR}/topologies/*.gml)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${built_ins})
set(entries "")
foreach(path ${built_ins})
  get_filename_component(name ${path} NAME_WE)
  file(READ ${path} text)
  string(APPEND entries "{\"${name}\", R\"topology(${text})topology\"},\n")
endforeach()
file(CONFIGURE OUTPUT built-in-files.inc CONTENT "@entries@" @ONLY)

file(GLOB sources CONFIGURE_DEPENDS *.cc graphs/*.cc tables/*.cc)
add_library(fever-topology STATIC ${sources})
target_include_directories(fever-topology PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(fever-topology PUBLIC fever-module fever-support
                      PRIVATE Boost::headers pugixml::pugixml)

if(FEVER_BUILD_TESTS)
  fever_app_test(fever-topology-test SOURCES test/*.cc ../support/test/*.cc
                 LIBRARIES fever-topology)
  target_compile_definitions(fever-topology-test PRIVATE
                             FEVER_SHARED_DATA="${PROJECT_SOURCE_DIR}/../shared/data")
endif()
