find_package(pugixml REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(PNG REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(tinygltf REQUIRED IMPORTED_TARGET tinygltf)

roadloom_library(records PUBLIC roadloom_experiment nlohmann_json::nlohmann_json PRIVATE pugixml::pugixml PNG::PNG PkgConfig::tinygltf)
