// Files that are held in memory, so that they can be stored and sent.
#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <string>

namespace roadloom {

/// Bytes by absolute path. The built-in tables and land types go by their path within the data folder.
using FileSet = std::map<std::filesystem::path, std::shared_ptr<const std::string>>;

/// A 3D model with the materials, buffers and textures that it names.
struct Model {
    std::filesystem::path file;
    FileSet parts; ///< empty where there is no such file
};

} // namespace roadloom
