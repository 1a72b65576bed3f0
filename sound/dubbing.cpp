#include "sound/dubbing.hpp"

#include "base/diagnostic.hpp"
#include "sound/sound_program.hpp"

#include <fmt/format.h>
#include <unistd.h>

namespace roadloom {

void dub_film(const std::filesystem::path& film, const std::filesystem::path& sound) {
    namespace fs = std::filesystem;
    std::error_code fault;
    if (!fs::is_regular_file(film, fault) || !fs::is_regular_file(sound, fault))
        throw InputError("both must be plain files");
    const fs::path target = fs::weakly_canonical(film, fault);
    // ffmpeg takes the format from the name's end.
    const fs::path dubbed = target.parent_path() / fmt::format(".dubbing-{}{}", getpid(), film.extension().string());
    const ProgramOutput result = output_of_program({"ffmpeg", "-loglevel", "error", "-y", "-i", "file:" + film.string(),
                                                    "-f", "wav", "-i", "file:" + sound.string(), "-map", "0:v", "-map",
                                                    "1:a", "-c:v", "copy", "file:" + dubbed.string()},
                                                   "");
    if (!result.has_failed)
        fs::rename(dubbed, target, fault);
    if (!result.has_failed && !fault)
        return;
    const std::string cause = result.has_failed ? "ffmpeg says: " + result.complaint : fault.message();
    fs::remove(dubbed, fault);
    throw InputError(cause);
}

} // namespace roadloom
