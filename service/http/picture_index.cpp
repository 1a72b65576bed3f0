#include "service/http/picture_index.hpp"

#include "records/formats/json.hpp"

namespace roadloom::http {

std::string PictureIndex::key_of(const MediaFile& picture) {
    if (!picture)
        return "";
    const std::lock_guard lock(mutex_);
    if (const auto known = keys_.find(picture.bytes); known != keys_.end())
        return known->second;
    std::erase_if(keys_, [](const auto& entry) { return entry.first.expired(); });
    return keys_[picture.bytes] = hash_text(std::hash<std::string>()(*picture.bytes));
}

std::vector<std::string> PictureIndex::keys_of(const Network& network) {
    std::vector<std::string> keys;
    for (const Given<MediaFile>& picture : pictures_of(network))
        if (std::string key = key_of(picture.value); !key.empty() && std::ranges::count(keys, key) == 0)
            keys.push_back(std::move(key));
    return keys;
}

std::shared_ptr<const std::string> PictureIndex::bytes_of(const std::string& key) {
    const std::lock_guard lock(mutex_);
    for (const auto& [held, its_key] : keys_)
        if (auto bytes = held.lock(); bytes && its_key == key)
            return bytes;
    return nullptr;
}

std::string_view picture_type_of(std::string_view bytes) {
    if (bytes.starts_with("\x89PNG"))
        return "image/png";
    return bytes.starts_with("\xff\xd8\xff") ? "image/jpeg" : "application/octet-stream";
}

} // namespace roadloom::http
