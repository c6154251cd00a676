fever_app_test(fever-apps-test RUNS_FEVER SOURCES *.cc LIBRARIES fever-bisect)
add_dependencies(fever-apps-test fever-broadcast)

add_subdirectory(benchmark)
