find_package(Eigen3 REQUIRED NO_MODULE)
find_package(Boost REQUIRED)
find_package(pugixml REQUIRED)

roadloom_library(network PUBLIC roadloom_base PRIVATE Boost::headers Eigen3::Eigen pugixml::pugixml)
