find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

roadloom_library(cli PUBLIC roadloom_bench roadloom_records roadloom_osg_viewer nlohmann_json::nlohmann_json
    PRIVATE CLI11::CLI11)

add_executable(roadloom cli/main.cpp)
target_link_libraries(roadloom PRIVATE roadloom_cli)
