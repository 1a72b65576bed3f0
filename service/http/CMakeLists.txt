find_package(PkgConfig REQUIRED)
pkg_check_modules(httplib REQUIRED IMPORTED_TARGET GLOBAL cpp-httplib)

roadloom_library(http PUBLIC roadloom_session PRIVATE PkgConfig::httplib)
