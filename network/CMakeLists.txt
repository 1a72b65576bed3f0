find_package(Eigen3 REQUIRED NO_MODULE)
find_package(Boost REQUIRED)
find_package(pugixml REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(yaml REQUIRED IMPORTED_TARGET yaml-0.1)
pkg_check_modules(muparser REQUIRED IMPORTED_TARGET muparser)

roadloom_library(network PUBLIC fmt::fmt
    PRIVATE Boost::headers Eigen3::Eigen pugixml::pugixml PkgConfig::yaml PkgConfig::muparser ${CMAKE_DL_LIBS})
