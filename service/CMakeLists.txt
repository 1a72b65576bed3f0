find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

roadloom_library(cli PUBLIC roadloom_bench roadloom_records roadloom_osg_viewer nlohmann_json::nlohmann_json
    PRIVATE CLI11::CLI11)
target_compile_definitions(roadloom_cli PRIVATE ROADLOOM_VERSION="${PROJECT_VERSION}")

add_executable(roadloom cli/main.cpp)
target_link_libraries(roadloom PRIVATE roadloom_cli)
