#include "records/analysis/study_tables.hpp"
#include "records/store/study.hpp"
#include "service/python/binding.hpp"

namespace roadloom::python {
namespace {

/// A table by columns. Numbers cross as bytes, as hours of a stream are too many to make an object of each.
class ColumnStore {
public:
    void begin(const std::vector<TableColumn>& headings) {
        for (const TableColumn& heading : headings)
            columns_.push_back({heading.name, heading.type});
    }

    void take(const TableRow& row) {
        for (std::size_t index = 0; index < columns_.size(); ++index)
            columns_[index].add(row.at(index));
    }

    /// The name, type and cells of each.
    nb::list handed_over() const {
        nb::list all;
        for (const auto& [name, type, numbers, texts] : columns_)
            all.append(nb::make_tuple(name, std::string(column_type_names.at(static_cast<std::size_t>(type))),
                                      type == ColumnType::text
                                          ? nb::object(texts)
                                          : nb::bytes(numbers.data(), numbers.size() * sizeof(double))));
        return all;
    }

private:
    struct Cells {
        std::string name;
        ColumnType type = ColumnType::real;
        std::vector<double> numbers{};
        nb::list texts{};

        void add(const TableCell& cell) {
            if (const auto* text = std::get_if<std::string>(&cell))
                texts.append(nb::steal(PyUnicode_DecodeUTF8(text->data(), std::ssize(*text), "replace")));
            else if (const auto* whole = std::get_if<std::int64_t>(&cell))
                numbers.push_back(static_cast<double>(*whole));
            else if (const auto* real = std::get_if<double>(&cell))
                numbers.push_back(*real);
            else if (type == ColumnType::text)
                texts.append(nb::none());
            else
                numbers.push_back(NAN);
        }
    };

    std::vector<Cells> columns_;
};

nb::list table_columns(const std::filesystem::path& file, const std::string& name, std::optional<RunId> run,
                       bool has_practice, const std::string& stream) {
    Database study = open_study_to_read(file);
    ColumnStore store;
    read_table(
        study, table_named(name), {run ? std::vector{*run} : std::vector<RunId>(), has_practice, stream},
        [&](const std::vector<TableColumn>& headings) { store.begin(headings); },
        [&](const TableRow& row) { store.take(row); });
    return store.handed_over();
}

nb::list codebook_columns(const std::filesystem::path& file, const std::string& name) {
    Database study = open_study_to_read(file);
    StudyTable codebook;
    read_table(
        study, table_named(name), {},
        [&](const std::vector<TableColumn>& headings) { codebook = codebook_of(headings); }, [](const TableRow&) {});
    ColumnStore store;
    store.begin(codebook.columns);
    for (const TableRow& row : codebook.rows)
        store.take(row);
    return store.handed_over();
}

} // namespace

void bind_tables(nb::module_& module) {
    module.def("table", table_columns, nb::arg(), nb::arg(), nb::arg().none(), nb::arg(), nb::arg());
    module.def("codebook", codebook_columns);
}

} // namespace roadloom::python
