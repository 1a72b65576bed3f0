// Any record as packed data, with its fields' names. A reader leaves a field as it is where the data lack it, and
// passes over a name that it does not know. Readers throw a std::exception for a value that nothing would have packed,
// such as a number that is not finite.
#pragma once

#include "records/formats/json.hpp"

namespace roadloom {

/// The member's value, exactly.
Json packed_value(const Field& field);
void unpack_value(const Json& value, const Field& field);
/// After its member has been set in another way.
void check_unpacked(const Field& field);

/// An object with the stored fields.
Json packed_record(const Fields& fields);
void unpack_record(const Json& object, const Fields& fields);

/// A number as a count of `resolution`, for compact storage. Sums of counts wrap around, so damaged ones cannot
/// overflow. Only an unsigned integer may be nullable: null is 0, and the others count from 1.
std::uint64_t quantised(const Field& field, double resolution);
void set_quantised(const Field& field, std::uint64_t count, double resolution);

/// The field for each name of a list, or key of an object. Null for one that the table does not store.
std::vector<const Field*> fields_for(const Json& columns, const Fields& fields);

/// The values of these fields as a list, and back.
Json packed_row(std::span<const Field* const> columns);
void unpack_row(const Json& row, std::span<const Field* const> columns);

/// The columns' names, and a row for each record.
template <typename Record>
Json packed_list(const std::vector<Record>& records) {
    Record record;
    const Fields fields = fields_of(record).stored();
    Json list{{"columns", fields.names()}, {"rows", Json::array()}};
    const std::vector<const Field*> columns = fields_for(list["columns"], fields);
    for (Json& rows = list["rows"]; const Record& each : records) {
        record = each;
        rows.push_back(packed_row(columns));
    }
    return list;
}

template <typename Record>
void unpack_list(const Json& list, std::vector<Record>& records) {
    Record record;
    const Fields fields = fields_of(record);
    const std::vector<const Field*> columns = fields_for(list.at("columns"), fields);
    for (const Json& row : list.at("rows")) {
        unpack_row(row, columns);
        records.push_back(record);
    }
}

} // namespace roadloom
