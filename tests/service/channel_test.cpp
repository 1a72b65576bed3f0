#include "osg_viewer/view/rig.hpp"
#include "service/channels/channel_link.hpp"
#include "tests/service/command.hpp"
#include "tests/service/needs_viewer.hpp"
#include "tests/service/served.hpp"
#include "tests/support/catch.hpp"

#include <png.h>

#include <list>

using namespace roadloom;

namespace {

struct Image {
    std::size_t width = 0;
    std::vector<std::uint8_t> bytes; // three a pixel

    explicit Image(const std::filesystem::path& file) {
        png_image image{.version = PNG_IMAGE_VERSION};
        REQUIRE(png_image_begin_read_from_file(&image, file.c_str()) != 0);
        image.format = PNG_FORMAT_RGB;
        width = image.width;
        bytes.resize(3 * width * image.height);
        REQUIRE(png_image_finish_read(&image, nullptr, bytes.data(), 0, nullptr) != 0);
    }

    /// The share of its bytes that clearly differ from the part of a wider one that starts at this column.
    double unlike(const Image& whole, std::size_t column) const {
        double count = 0;
        for (std::size_t index = 0; index < bytes.size(); ++index)
            count += std::abs(bytes[index] - whole.bytes.at(3 * (index / (3 * width) * whole.width + column) +
                                                            index % (3 * width))) > 8
                         ? 1
                         : 0;
        return count / static_cast<double>(bytes.size());
    }
};

std::vector<std::string> channel_words(const Served& served, const std::string& screen, const std::string& name) {
    const std::string stem = served.folder / name;
    return {"view",     "--connect",      served.address(), "--screen",   screen,      "--headless",
            "--size",   "192x108",        "--quality",      "low",        "--threads", "1",
            "--frames", stem + ".frames", "--screenshot",   stem + ".png"};
}

/// By round, the time of the drive that a channel showed.
std::map<std::uint64_t, double> shown_by(const Served& served, const std::string& name) {
    std::map<std::uint64_t, double> times;
    for (const Json& line : json_lines(text_of(served.folder / (name + ".frames"))))
        times[line["round"]] = line["time"];
    return times;
}

bool shows_more(const Served& served, const std::string& name) {
    const std::size_t before = shown_by(served, name).size();
    return eventually([&] { return shown_by(served, name).size() > before + 5; });
}

const std::string busy_fork = fork_scenario + "  - {when: time > 1, say: Keep right}\ntraffic: {density: 30}\n";

} // namespace

TEST_CASE("Three channels stay on one step, and their pictures are the rig's") {
    SKIP_WITHOUT_VIEWER();
    Served served({"--rig", "three-screens", "--duration", "4", "--once"}, busy_fork);
    const std::array<std::string, 3> screens{"left", "front", "right"};
    std::list<Process> channels;
    for (const std::string& screen : screens)
        channels.emplace_back(channel_words(served, screen, screen));
    for (const std::string& screen : screens)
        REQUIRE(shows_more(served, screen));
    served.post("start");
    REQUIRE(served.process.wait() == 0);
    for (Process& channel : channels)
        REQUIRE(channel.wait() == 0);

    const auto front = shown_by(served, "front");
    for (const char* screen : {"left", "right"}) {
        const auto other = shown_by(served, screen);
        std::size_t moving = 0;
        std::size_t together = 0;
        for (const auto& [round, time] : front) {
            REQUIRE((!other.contains(round) || other.at(round) == time));
            moving += time > 0 ? 1 : 0;
            together += time > 0 && other.contains(round) ? 1 : 0;
        }
        CHECK((moving > 3 && together > 0.7 * moving));
    }

    REQUIRE(command({"drive", served.file, "--headless", "--duration", "4", "--rig", "three-screens", "--size",
                     "576x108", "--quality", "low", "--screenshot", served.folder / "rig.png"})
                .status == 0);
    const Image rig(served.folder / "rig.png");
    for (std::size_t index = 0; index < screens.size(); ++index) {
        const Image part(served.folder / (screens[index] + ".png"));
        CHECK(part.unlike(rig, 192 * index) < 0.002);
        CHECK(part.unlike(rig, 192 * ((index + 1) % 3)) > 0.05);
    }
}

TEST_CASE("A channel may join late, stall, die and come back, and the drive is none the wiser") {
    SKIP_WITHOUT_VIEWER();
    Served served({"--rig", "three-screens", "--start"}, busy_fork);
    Process steady(channel_words(served, "front", "steady"));
    std::optional<Process> frail(std::in_place, channel_words(served, "left", "frail"));
    REQUIRE((shows_more(served, "steady") && shows_more(served, "frail")));
    kill(frail->id(), SIGSTOP);
    CHECK(shows_more(served, "steady"));
    kill(frail->id(), SIGCONT);
    CHECK(shows_more(served, "frail"));
    frail.reset();
    CHECK(served.process.says("The channel 'left' has left"));
    CHECK(served.post("edits", R"({"change": {"courses": {"calm": {"path": [{"straight": 500}]}}}})")["status"] == 200);

    frail.emplace(channel_words(served, "left", "again"));
    REQUIRE(shows_more(served, "again"));
    const auto steadily = shown_by(served, "steady");
    CHECK(std::ranges::any_of(shown_by(served, "again"),
                              [&](const auto& shown) { return steadily.contains(shown.first); }));
    served.post("stop");
    CHECK(command({"replay", served.study, "--verify"}).status == 0);

    served.post("next");
    CHECK(eventually([&] { return shown_by(served, "steady").rbegin()->second == 0; }));
    served.process.end_by(SIGKILL);
    CHECK(steady.says("trying again"));
    CHECK(steady.end_by(SIGINT) == 0);
}

TEST_CASE("The keys of a channel drive the car") {
    Served served({"--driver", "keyboard", "--start"});
    ChannelLink link(ServiceAddress::from(served.address()), "keys");
    CHECK(eventually([&] {
        const auto delivery = link.next(Controls{0.01, 0.75});
        if (delivery)
            link.may_show();
        return delivery && delivery->frame.controls.throttle == 0.75;
    }));
}

TEST_CASE("A channel that cannot join is told why") {
    SKIP_WITHOUT_VIEWER();
    Served served({"--token", "open-sesame", "--rig", "three-screens"});
    const auto error = [&](std::vector<std::string> words) {
        words.insert(words.begin(), {"view", "--headless", "--wait", "0", "--connect"});
        return command(words).err;
    };
    CHECK_THAT(error({served.address()}), contains("needs a token"));
    CHECK_THAT(error({served.address(), "--token", "open-barley"}), contains("does not take this token"));
    CHECK_THAT(error({served.address() + "?token=open-sesame", "--screen", "frnot"}),
               contains("did you mean 'front'?"));
    CHECK_THAT(error({"one two"}), contains("is no address"));

    // A mock names the port for channels without asking for the token, so that their own endpoint must.
    httplib::Server signpost;
    signpost.Get("/api/v1/service",
                 [&](const httplib::Request&, httplib::Response& response) { response.body = to_text(served.facts); });
    const int port = signpost.bind_to_any_port("127.0.0.1");
    const std::jthread listening([&] { signpost.listen_after_bind(); });
    CHECK_THAT(error({"127.0.0.1:" + std::to_string(port)}), contains("the token is wrong"));
    signpost.stop();
}
