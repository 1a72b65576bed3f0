#include "records/store/revisions.hpp"

#include "base/key.hpp"
#include "base/text_file.hpp"
#include "records/store/study.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

using FileIds = std::map<std::string, std::int64_t>;

std::int64_t store_file(Database& study, std::string_view bytes) {
    const std::uint64_t digest = Key().with(bytes).bits();
    const auto known =
        study.value<std::int64_t>("SELECT id FROM files WHERE digest = ? AND content = ?", digest, Blob{bytes});
    return known ? *known : study.insert("INSERT INTO files (digest, content) VALUES (?, ?)", digest, Blob{bytes});
}

FileIds files_of(Database& study, RevisionId revision) {
    FileIds files;
    Rows rows = study.query("SELECT path, file FROM revision_files WHERE revision = ?", revision);
    for (std::pair<std::string, std::int64_t> file; rows.next(file.first, file.second);)
        files.insert(file);
    return files;
}

void store_graph(Database& study, RevisionId revision, const Network& network) {
    constexpr std::array ways{"first", "random", "cycle", "shuffle", "latin_square"};
    for (const Node& node : network.nodes) {
        const Course* course = node.course(); // by kind: the table has a length for courses alone
        study.run("INSERT INTO nodes VALUES (?, ?, ?, ?)", revision, node.name, std::string(node.kind_name()),
                  course != nullptr ? std::optional(course->length) : std::nullopt);
        for (const Port& port : node.ports) {
            study.run("INSERT INTO ports VALUES (?, ?, ?, ?)", revision, node.name, port.name,
                      ways.at(static_cast<std::size_t>(port.choose)));
            int rank = 0;
            for (const Alternative& way : port.alternatives)
                study.run("INSERT INTO connections VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)", revision, node.name, port.name,
                          ++rank, network.nodes[way.to.node].name, network.port(way.to).name,
                          way.when ? std::optional(way.when->text) : std::nullopt, way.weight, port.implied);
        }
    }
}

} // namespace

RevisionId store_revision(Database& study, const Network& network) {
    const ScenarioSource& source = network.source;
    const std::string path = source.file.string();
    const std::int64_t own_file = store_file(study, *source.bytes);
    FileIds files;
    for (const auto& [name, bytes] : source.files)
        files[name.string()] = store_file(study, *bytes);

    const auto same = study.value<RevisionId>(
        "SELECT id FROM revisions WHERE id = (SELECT max(id) FROM revisions) AND path = ? AND file = ?", path,
        own_file);
    if (same && files_of(study, *same) == files)
        return *same;

    const RevisionId revision =
        study.insert("INSERT INTO revisions (created, name, path, file, source) "
                     "VALUES (strftime('%Y-%m-%dT%H:%M:%SZ', 'now'), ?, ?, ?, ?)",
                     network.name, path, own_file,
                     network.is_bare_map ? std::nullopt : std::optional(decode_text(*source.bytes, path)));
    for (const auto& [name, file] : files)
        study.run("INSERT INTO revision_files VALUES (?, ?, ?)", revision, name, file);
    store_graph(study, revision, network);
    return revision;
}

RevisionId latest_revision(Database& study) {
    const auto latest = study.value<RevisionId>("SELECT max(id) FROM revisions");
    if (!latest)
        throw StoreError("the study holds no scenario yet", {study.file().string()});
    return *latest;
}

ScenarioSource revision_source(Database& study, RevisionId revision) {
    std::string path;
    std::string bytes;
    if (!study
             .query("SELECT path, content FROM revisions JOIN files ON files.id = file WHERE revisions.id = ?",
                    revision)
             .next(path, bytes))
        fail_as_damaged(study, fmt::format("revision {} is missing", revision));
    ScenarioSource source{path, std::make_shared<const std::string>(bytes)};
    Rows rows =
        study.query("SELECT path, content FROM revision_files JOIN files ON id = file WHERE revision = ?", revision);
    while (rows.next(path, bytes))
        source.files[path] = std::make_shared<const std::string>(bytes);
    return source;
}

std::shared_ptr<const Network> Revisions::network(RevisionId revision) {
    std::weak_ptr<const Network>& known = networks_[revision];
    last_ = known.expired() ? network_of(revision_source(study_, revision), last_.get()) : known.lock();
    known = last_;
    return last_;
}

LoadedNetwork load_scenario_or_study(const std::filesystem::path& file) {
    if (!is_database(file))
        return load_network(file);
    Database study = open_study_to_read(file);
    const ScenarioSource source = revision_source(study, latest_revision(study));
    return parse_network(*source.bytes, source.file, {.known = source.files, .reads_disk = false});
}

} // namespace roadloom
