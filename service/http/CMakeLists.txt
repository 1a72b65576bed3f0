find_package(Boost 1.74 REQUIRED CONFIG)

roadloom_library(http PUBLIC roadloom_session PRIVATE Boost::headers)
# Boost.Beast is slow to compile, so it stays out of the unit that changes with the session's headers.
set_source_files_properties(exchange.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
