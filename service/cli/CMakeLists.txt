find_package(CLI11 REQUIRED)

roadloom_library(cli PUBLIC roadloom_bench roadloom_udp roadloom_console roadloom_channels PRIVATE CLI11::CLI11)

add_executable(roadloom main.cpp)
add_dependencies(roadloom scenario_schema)
target_link_libraries(roadloom PRIVATE roadloom_cli)

target_link_libraries(roadloom_cli PUBLIC roadloom_sound)
