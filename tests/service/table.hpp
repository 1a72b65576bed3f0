#pragma once

#include <filesystem>
#include <fstream>
#include <map>
#include <sstream>
#include <string>
#include <vector>

namespace roadloom {

using Row = std::map<std::string, std::string>;

inline std::string text_of(const std::filesystem::path& file) {
    std::ostringstream text;
    text << std::ifstream(file, std::ios::binary).rdbuf();
    return text.str();
}

/// Plain CSV with a header, and no quotes.
inline std::vector<Row> rows_of(const std::string& csv) {
    std::istringstream lines(csv);
    std::vector<std::string> names;
    std::vector<Row> rows;
    for (std::string line; std::getline(lines, line);) {
        std::istringstream cells(line.substr(0, line.find('\r')) + ',');
        const bool is_header = names.empty();
        Row row;
        for (std::string cell; std::getline(cells, cell, ',');)
            if (is_header)
                names.push_back(cell);
            else
                row.emplace(names.at(row.size()), cell);
        if (!is_header)
            rows.push_back(row);
    }
    return rows;
}

} // namespace roadloom
