// Flawed files that load, and broken ones that do not.
#include "network/opendrive/read.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/opendrive_text.hpp"

namespace roadloom::xodr {
namespace {

std::string joined(const std::vector<Diagnostic>& diagnostics) {
    std::string text;
    for (const Diagnostic& each : diagnostics)
        text += to_string(each) + '\n';
    return text;
}

std::string warnings_of(const std::string& text) {
    return joined(parse_map(text).warnings);
}

std::string errors_of(const std::string& text) {
    try {
        parse_map(text);
    } catch (const InputError& error) {
        return joined(error.diagnostics());
    }
    return "it loads";
}

std::string successor(const std::string& id, const std::string& type = "road") {
    return fmt::format(R"(<link><successor elementType="{}" elementId="{}" contactPoint="start"/></link>)", type, id);
}

} // namespace

TEST_CASE("A declared length that disagrees with the curve is a warning that names the road") {
    const LoadedMap loaded = parse_map(file(RoadText{.id = "7", .length = 120, .plan = geometry("<line/>", 100)}));
    CHECK(loaded.map->roads[0].length() == 100);
    CHECK_THAT(joined(loaded.warnings), contains("map.xodr:3: warning: road 7: its curves are 100.000 m long"));
}

TEST_CASE("Geometry and roads of no length are accepted") {
    const LoadedMap loaded =
        parse_map(file(RoadText{.plan = geometry("<line/>", 0) + geometry("<line/>", 100)}.text() +
                       RoadText{.id = "2", .length = 0, .plan = geometry("<line/>", 0, 0, 100)}.text()));
    CHECK(loaded.map->roads[0].length() == 100);
    CHECK(loaded.map->roads[1].length() == 0);
    CHECK(loaded.warnings.empty());
}

TEST_CASE("Ids stay text, and missing or repeated ones are reported") {
    const auto map = parse_map(file(RoadText{.id = "010"}.text() + RoadText{.id = "main st"}.text())).map;
    CHECK(map->find_road("010") == 0U);
    CHECK(map->find_road("main st") == 1U);
    CHECK_FALSE(map->find_road("10"));
    CHECK_THAT(errors_of(file(RoadText{.id = ""})), contains("map.xodr:3: error: a <road> lacks 'id'"));
    CHECK_THAT(errors_of(file(RoadText{}.text() + RoadText{}.text())),
               contains("map.xodr:8: error: road 1: the road in line 3 has this id already"));
}

TEST_CASE("Links to what is absent are named, and a link given on one side holds on both") {
    CHECK_THAT(warnings_of(file(RoadText{.more = successor("9")})), contains("road 1: there is no road '9'"));
    CHECK_THAT(warnings_of(file(RoadText{.more = successor("9", "junction")})), contains("there is no junction '9'"));

    const RoadText first{.lanes = section(lane(1), lane(-1, "driving", 3, R"(<link><successor id="-1"/></link>)")),
                         .more = successor("2")};
    const auto map =
        parse_map(file(first.text() + RoadText{.id = "2", .plan = geometry("<line/>", 100, 0, 100)}.text())).map;
    const Contact& back = map->facts[1].contacts[begin_port].at(0);
    CHECK(back.other == RoadTip{0, end_port});
    CHECK(std::ranges::count(back.lanes, LaneLink{-1, -1}) == 1);
    REQUIRE(map->ports.size() == 2);
    CHECK(map->ports[0].name == "1_BEGIN");
    CHECK(map->ports[1].name == "2_END");
}

TEST_CASE("Marks and objects that overshoot are clamped with a warning") {
    const std::string marks =
        R"(<roadMark sOffset="0" type="broken"><type name="x" width="0.1"><line length="0" space="0" tOffset="0")"
        R"( sOffset="0"/></type></roadMark><roadMark sOffset="100.5" type="solid"/>)";
    const LoadedMap loaded =
        parse_map(file(RoadText{.lanes = section(lane(1), lane(-1, "driving", 3, marks)),
                                .more = R"(<objects><object id="1" s="130" t="5"/><object id="2" s="0" t="6">)"
                                        R"(<repeat s="0" length="1" distance="1e-9"/></object></objects>)"}));
    CHECK_THAT(joined(loaded.warnings), contains("starts beyond its section") && contains("moved to its end") &&
                                            contains("objects repeat every"));
    CHECK(loaded.map->facts[0].objects.at(0).s == 100);
    CHECK(loaded.map->facts[0].objects.size() == 6);
    CHECK(loaded.map->roads[0].lane(0, -1)->lane->marks.at(0).s == Range{0, 100});
}

TEST_CASE("A road without a driving lane loads, and carries no traffic") {
    const auto map = parse_map(file(RoadText{.lanes = section("", lane(-1, "sidewalk"))})).map;
    CHECK(map->roads.size() == 1);
    CHECK(map->carriageways.empty());
    CHECK(map->ports.empty());
}

TEST_CASE("A reversed lane is not driven on, and a warning says so") {
    const std::string reversed = R"(<lane id="1" type="driving" direction="reversed">)"
                                 R"(<width sOffset="0" a="3" b="0" c="0" d="0"/></lane>)";
    const LoadedMap loaded = parse_map(file(RoadText{.lanes = section(reversed, lane(-1))}));
    CHECK_THAT(joined(loaded.warnings), contains("lane 1 runs against its side's direction"));
    CHECK(loaded.map->carriageways.size() == 1);
}

TEST_CASE("A map reads the same in any encoding, and after a comment") {
    const std::string clean = "<?xml version=\"1.0\"?>\n" + file(RoadText{.attributes = "name=\"Stra\u00DFe\""});
    const std::string latin = "<?xml version=\"1.0\"?>\n" + file(RoadText{.attributes = "name=\"Stra\xDF"
                                                                                        "e\""});
    std::string wide = "\xFF\xFE";
    for (const char byte : latin)
        wide += byte == '\n' ? std::string("\r\0\n\0", 4) : std::string{byte, '\0'};
    for (const std::string& bytes : {"\uFEFF" + clean, "<!-- licence -->\n" + clean, latin, wide})
        CHECK(parse_map(bytes).map->facts.at(0).name == "Stra\u00DFe");
}

TEST_CASE("What is not used is counted in one warning") {
    CHECK_THAT(warnings_of(
                   file(RoadText{.more = R"(<objects><object id="1" s="5" t="9"><outlines><outline/><outline/><outline/>
                                            </outlines></object></objects>)"})),
               contains("not used: 2 <outline>"));
    const LoadedMap loaded = parse_map(file(RoadText{.more = "<userData/><userData/><surface/>"}));
    REQUIRE(loaded.warnings.size() == 1);
    CHECK_THAT(loaded.warnings[0].message, contains("1 <surface>, 2 <userData>"));
}

TEST_CASE("A broken map's message gives line, road and cause") {
    const std::string whole = file(RoadText{.id = "4"});
    const auto with_curve = [](const std::string& curve) {
        return file(RoadText{.id = "4", .plan = geometry(curve, 100)});
    };
    const std::vector<std::pair<std::string, std::string>> cases{
        {with_curve(R"(<arc curvature="0,01"/>)"), ":4: error: road 4: 'curvature' of <arc> is '0,01', which is not a "
                                                   "number; write decimals with a point"},
        {with_curve(R"(<arc curvature="nan"/>)"), ":4: error: road 4: 'curvature' of <arc> is 'nan'"},
        {with_curve("<arc/>"), ":4: error: road 4: <arc> lacks 'curvature'"},
        {with_curve(R"(<arc curvature="1000"/>)"), ":4: error: road 4: <arc> winds more than"},
        {with_curve("<circle/>"), ":4: error: road 4: <geometry> holds none of"},
        {with_curve("<line>"), ":4: error: road 4: the XML is broken"},
        {file(RoadText{.id = "4", .plan = ""}), ":3: error: road 4: it has no <geometry>"},
        {file(RoadText{.id = "4", .lanes = ""}), ":5: error: road 4: it has no <laneSection>"},
        {file(RoadText{.id = "4", .lanes = section(lane(-1), "")}), ":5: error: road 4: lane -1 is in <left>"},
        {whole.substr(0, whole.find("</road>")), "road 4: the file ends before its last element is closed"},
        {"<OpenSCENARIO/>\n", "its root is <OpenSCENARIO>"},
        {"\x1F\x8B", "the file is compressed"},
        {"", "the file is empty"}};
    for (const auto& [text, message] : cases)
        CHECK_THAT(errors_of(text), contains(message));
}

} // namespace roadloom::xodr
