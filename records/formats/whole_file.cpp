#include "records/formats/whole_file.hpp"

#include "base/diagnostic.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cstring>
#include <filesystem>
#include <fstream>

namespace roadloom {
namespace {

bool put_in_place(const std::string& draft, const std::filesystem::path& target) {
    if (struct stat before{}; stat(target.c_str(), &before) == 0)
        chmod(draft.c_str(), before.st_mode);
    const int descriptor = open(draft.c_str(), O_RDONLY | O_CLOEXEC);
    const bool is_on_disk = descriptor >= 0 && fsync(descriptor) == 0;
    close(descriptor);
    return is_on_disk && std::rename(draft.c_str(), target.c_str()) == 0;
}

} // namespace

void write_whole_file(const std::string& file, std::string_view bytes) {
    write_whole_file(file, [&](std::ostream& stream) { stream << bytes; });
}

void write_whole_file(const std::string& file, const std::function<void(std::ostream&)>& write) {
    namespace fs = std::filesystem;
    std::error_code error;
    const fs::path target = fs::weakly_canonical(file, error); // a link stays a link
    const bool is_in_place = error || (fs::exists(target, error) && !fs::is_regular_file(target, error));
    const std::string draft = is_in_place ? file : target.string() + "." + std::to_string(getpid()) + ".part";
    std::ofstream stream(draft, std::ios::binary);
    try {
        write(stream);
    } catch (...) {
        if (!is_in_place)
            fs::remove(draft, error);
        throw;
    }
    stream.close();
    if (stream && (is_in_place || put_in_place(draft, target)))
        return;
    const int cause = errno;
    if (!is_in_place)
        fs::remove(draft, error);
    fail_to_write(file, cause);
}

void fail_to_write(const std::string& file, int error_number) {
    throw InputError(std::string("cannot be written: ") + std::strerror(error_number), {file});
}

} // namespace roadloom
