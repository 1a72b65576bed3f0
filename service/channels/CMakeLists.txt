find_package(PkgConfig REQUIRED)
pkg_check_modules(zmq REQUIRED IMPORTED_TARGET libzmq)
pkg_check_modules(httplib REQUIRED IMPORTED_TARGET GLOBAL cpp-httplib)

roadloom_library(channels PUBLIC roadloom_session roadloom_osg_viewer PRIVATE PkgConfig::zmq PkgConfig::httplib)
