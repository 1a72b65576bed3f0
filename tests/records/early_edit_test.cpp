// What the experimenter sets before the start holds for the very first choice, and the record says so.
#include "base/scratch_folder.hpp"
#include "base/text.hpp"
#include "records/replay/verify.hpp"
#include "records/store/study.hpp"
#include "scenario/load.hpp"
#include "service/session/session.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/fork.hpp"

using namespace roadloom;

namespace {

/// Its first choice is in view from the start.
std::shared_ptr<const Network> early_fork() {
    return parse_network(replaced(fork_scenario, "s: 20", "s: 650")).network;
}

std::string node_after_fork(Session& session) {
    session.start();
    while (session.published()->frame->driver_road.piece == Layout::first_piece)
        session.step({});
    const std::shared_ptr<const Frame> frame = session.published()->frame;
    session.stop();
    return frame->world.find(frame->driver_road.piece)->piece->node().name;
}

} // namespace

TEST_CASE("A value or a force before the start decides a choice that is in view, for that drive alone") {
    const Edit edit = GENERATE(Edit{.variables = {{"level", 2}}}, Edit{.forces = {{"lead.end", "winding"}}});
    const ScratchFolder folder;
    Session session(early_fork(), {.record = folder / "study.db"});
    CHECK(session.edit(edit).forced.size() == edit.forces.size());
    CHECK(node_after_fork(session) == "winding");
    Database study = open_study_to_read(folder / "study.db");
    CHECK(verify(study, find_run(study)).difference.value_or("") == "");

    session.next();
    CHECK(node_after_fork(session) == "calm");
}

TEST_CASE("Before the start a force can be lifted, and a faulty edit changes nothing") {
    Session session(early_fork(), {});
    session.edit({.forces = {{"lead.END", "winding"}}});
    session.edit({.forces = {{"lead.END", std::nullopt}}});
    CHECK_THROWS_WITH(session.edit({.variables = {{"level", 2}, {"lvel", 1}}}), contains("no variable 'lvel'"));
    CHECK(node_after_fork(session) == "calm");
}
