#include "base/data_folder.hpp"
#include "base/text_file.hpp"
#include "experiment/story/story_player.hpp"
#include "instantiation/layout/layout.hpp"
#include "scenario/load.hpp"
#include "scenario/model/storyboard.hpp"
#include "tests/fuzz/targets.hpp"

namespace roadloom::fuzz {
namespace {

constexpr int steps_played = 60;
constexpr double step_time = 0.1; // s

/// A file sees the example's maps, catalog and scenario, and nothing on the disk.
FileAccess example_files() {
    FileAccess access{.reads_disk = false};
    for (const std::string file : {"maps/village.xodr", "maps/street.xodr", "openscenario/catalogs/vehicles.xosc",
                                   "openscenario/lead-brakes.xosc"})
        access.known["/study/" + file] = std::make_shared<const std::string>(read_bytes(data_folder() / file));
    return access;
}

void play(const std::shared_ptr<const Network>& network) {
    const Layout layout(network, {.visibility = 50});
    Ground ground(layout.world());
    const StoryScene scene{ground, [](Operand) { return 0.0; }};
    StoryPlayer player(network->nodes.front().stories.front().storyboard,
                       layout.world().find(Layout::first_piece)->piece);
    player.initialise(scene);
    for (int step = 0; step < steps_played; ++step) {
        player.step(scene, step_time);
        for (const EntityState& each : player.entities())
            require(std::isfinite(each.position.x + each.position.y + each.position.z + each.heading + each.speed),
                    "an entity's state is finite");
    }
}

} // namespace

bool openscenario(std::string_view bytes) {
    static const FileAccess files = example_files();
    std::shared_ptr<const Network> network;
    try {
        network = parse_network(bytes, "/study/openscenario/fuzz.xosc", files).network;
    } catch (const InputError& error) {
        require(has_error(error.diagnostics()), "a refusal says why");
        return false;
    }
    play(network);
    return true;
}

} // namespace roadloom::fuzz
