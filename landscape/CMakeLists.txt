find_package(Boost 1.74 REQUIRED CONFIG)

roadloom_library(landscape PUBLIC roadloom_network PRIVATE Boost::headers)
