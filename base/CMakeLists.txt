find_package(PkgConfig REQUIRED)
pkg_check_modules(muparser REQUIRED IMPORTED_TARGET muparser)

roadloom_library(base PUBLIC fmt::fmt PRIVATE PkgConfig::muparser ${CMAKE_DL_LIBS})
