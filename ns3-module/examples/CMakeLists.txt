# Read only in an ns-3 source tree.
foreach(example fever-point-to-point fever-drifting-partition fever-own-trace-source)
  build_lib_example(NAME ${example}
                    SOURCE_FILES ${example}.cc
                    LIBRARIES_TO_LINK ${libfever} ${libinternet} ${libpoint-to-point})
endforeach()
