#include "base/scratch_folder.hpp"
#include "base/text_file.hpp"
#include "osg_viewer/video.hpp"
#include "tests/support/catch.hpp"

namespace roadloom {

TEST_CASE("A video's colours are those of BT.709, and are marked so") {
    const ScratchFolder folder;
    VideoFile video(folder / "red.mp4", 16, 16);
    video.add(Picture(16, 16, {{255, 0, 0}}));
    video.finish();
    const std::string line =
        "cd '" + (folder / "").string() +
        "' && ffmpeg -v error -i red.mp4 -f rawvideo planes && ffprobe -v error -of csv=p=0 "
        "-show_entries stream=color_range,color_space,color_transfer,color_primaries red.mp4 >probe";
    REQUIRE(std::system(line.c_str()) == 0);
    CHECK(read_bytes(folder / "probe") == "tv,bt709,bt709,bt709\n");
    const double luma = static_cast<unsigned char>(read_bytes(folder / "planes").front());
    CHECK_THAT(luma, near(16 + 219 * 0.2126, 2));
}

} // namespace roadloom
