find_package(PkgConfig REQUIRED)
pkg_check_modules(muparser REQUIRED IMPORTED_TARGET muparser)

roadloom_library(base PUBLIC fmt::fmt PRIVATE PkgConfig::muparser ${CMAKE_DL_LIBS})
if(CMAKE_CXX_FLAGS MATCHES "-fsanitize")
    set_source_files_properties(assert.cpp PROPERTIES COMPILE_DEFINITIONS ROADLOOM_ALWAYS_ASSERT SKIP_PRECOMPILE_HEADERS ON)
endif()
