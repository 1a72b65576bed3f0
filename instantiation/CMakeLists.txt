find_package(Boost 1.74 REQUIRED CONFIG)

roadloom_library(instantiation PUBLIC roadloom_scenario roadloom_landscape PRIVATE Boost::headers Threads::Threads)
