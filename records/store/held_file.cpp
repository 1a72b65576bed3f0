#include "records/store/held_file.hpp"

#include "records/store/database.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <thread>

namespace roadloom {
namespace {

constexpr int file_lock_patience = 10'000; // ms

struct stat status_of(int descriptor) {
    struct stat status {};
    fstat(descriptor, &status);
    return status;
}

struct flock byte_lock(short type, std::int64_t first, std::int64_t count) {
    struct flock lock {};
    lock.l_type = type;
    lock.l_start = first;
    lock.l_len = count;
    return lock;
}

} // namespace

HeldFile::HeldFile(const std::filesystem::path& file, Use use)
    : descriptor_(open(file.c_str(), O_CLOEXEC | (use == Use::watching ? O_PATH : O_RDONLY | O_NONBLOCK))) {}

HeldFile::~HeldFile() {
    if (descriptor_ >= 0)
        close(descriptor_);
}

bool HeldFile::is_at(const std::filesystem::path& file) const {
    const struct stat own = status_of(descriptor_);
    struct stat named {};
    return descriptor_ >= 0 && stat(file.c_str(), &named) == 0 && named.st_dev == own.st_dev &&
           named.st_ino == own.st_ino;
}

std::optional<std::filesystem::path> HeldFile::place() const {
    std::error_code ignored;
    const std::filesystem::path file =
        std::filesystem::read_symlink("/proc/self/fd/" + std::to_string(descriptor_), ignored);
    return is_at(file) ? std::optional(file) : std::nullopt;
}

HeldFile::Stamp HeldFile::stamp() const {
    const struct stat status = status_of(descriptor_);
    return {status.st_size, status.st_mtim.tv_sec * 1'000'000'000 + status.st_mtim.tv_nsec};
}

std::int64_t HeldFile::number() const {
    return static_cast<std::int64_t>(status_of(descriptor_).st_ino % INT64_MAX);
}

/// A claim is a shared lock on the byte that has the owner's inode number. So it ends with a crash too.
void HeldFile::claim_for(const HeldFile& owner) const {
    struct flock lock = byte_lock(F_RDLCK, owner.number(), 1);
    fcntl(descriptor_, F_OFD_SETLK, &lock);
}

std::optional<std::int64_t> HeldFile::claim() const {
    struct flock lock = byte_lock(F_WRLCK, 0, 0);
    if (fcntl(descriptor_, F_OFD_GETLK, &lock) != 0 || lock.l_type == F_UNLCK)
        return std::nullopt;
    return lock.l_start;
}

bool HeldFile::is_claimed_for_another_than(const HeldFile& owner) const {
    const std::optional<std::int64_t> claimed = claim();
    return claimed && *claimed != owner.number();
}

/// On a file system without such locks, SQLite's own must do.
FileLock::FileLock(const HeldFile& file, const std::filesystem::path& study) : descriptor_(file.descriptor_) {
    for (int waited = 0; flock(descriptor_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK; ++waited) {
        if (waited == file_lock_patience)
            throw StoreError("another program keeps the database locked", {study.string()});
        std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
}

FileLock::~FileLock() {
    flock(descriptor_, LOCK_UN);
}

} // namespace roadloom
