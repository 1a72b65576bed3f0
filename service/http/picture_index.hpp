#pragma once

#include "scenario/model/network.hpp"

#include <map>
#include <mutex>

namespace roadloom::http {

/// Names pictures by their bytes, so that a client may keep them across edits and drives. Any thread may call it.
class PictureIndex {
public:
    /// Empty where there is no file.
    std::string key_of(const MediaFile& picture);
    /// Of all that the scenario may show, each once.
    std::vector<std::string> keys_of(const Network& network);
    /// Null unless it has named such a picture, and something still holds that.
    std::shared_ptr<const std::string> bytes_of(const std::string& key);

private:
    std::mutex mutex_;
    std::map<std::weak_ptr<const std::string>, std::string, std::owner_less<>> keys_;
};

/// By its first bytes. What a browser could run, such as SVG, counts as plain bytes.
std::string_view picture_type_of(std::string_view bytes);

} // namespace roadloom::http
