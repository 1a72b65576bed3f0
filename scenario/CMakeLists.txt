find_package(PkgConfig REQUIRED)
pkg_check_modules(yaml REQUIRED IMPORTED_TARGET yaml-0.1)

roadloom_library(scenario PUBLIC roadloom_network PRIVATE PkgConfig::yaml)
