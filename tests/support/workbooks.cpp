#include "tests/support/workbooks.h"

#include <fmt/format.h>
#include <zip.h>

#include <map>

namespace shadowpair::test {
namespace {

std::string zipped(const std::map<std::string, std::string>& parts) {
    zip_source_t* buffer = zip_source_buffer_create(nullptr, 0, 0, nullptr);
    zip_source_keep(buffer);
    zip_t* archive = zip_open_from_source(buffer, ZIP_TRUNCATE, nullptr);
    for (const auto& [name, xml] : parts) {
        const auto index =
            zip_file_add(archive, name.c_str(), zip_source_buffer(archive, xml.data(), xml.size(), 0), 0);
        zip_set_file_compression(archive, static_cast<zip_uint64_t>(index), ZIP_CM_STORE, 0);
    }
    zip_close(archive);
    zip_stat_t written;
    zip_source_stat(buffer, &written);
    std::string bytes(written.size, 0);
    zip_source_open(buffer);
    zip_source_read(buffer, bytes.data(), bytes.size());
    zip_source_close(buffer);
    zip_source_free(buffer);
    return bytes;
}

std::string xmlOfTable(const TextTable& table) {
    std::string xml;
    for (const TextRow& row : table) {
        xml += "<row>";
        for (const std::string& cell : row)
            xml += "<c t='str'><v>" + cell + "</v></c>";
        xml += "</row>";
    }
    return xml;
}

/// Each sheet is its name and the XML of its rows.
std::string workbookOfParts(const std::vector<std::pair<std::string, std::string>>& sheets, bool from1904,
                            int emptyTexts) {
    std::string texts = "<sst><si><r><t>A</t></r><r><t>&amp;B</t></r><rPh><t>ay</t></rPh></si>";
    for (int text = 0; text < emptyTexts; ++text)
        texts += "<si/>";
    std::map<std::string, std::string> parts{
        {"xl/styles.xml", "<styleSheet><cellXfs><xf numFmtId='0'/><xf numFmtId='22'/></cellXfs></styleSheet>"},
        {"xl/strings.xml", texts + "</sst>"}};
    std::string relations = "<Relationship Type='/styles' Target='styles.xml'/>"
                            "<Relationship Type='/sharedStrings' Target='/xl/strings.xml'/>";
    std::string names;
    for (std::size_t i = 0; i < sheets.size(); ++i) {
        parts[fmt::format("xl/{}.xml", i)] =
            "<x:worksheet><x:sheetData>" + sheets[i].second + "</x:sheetData></x:worksheet>";
        relations += fmt::format("<Relationship Id='{0}' Type='/worksheet' Target='{0}.xml'/>", i);
        names += fmt::format("<sheet name='{}' r:id='{}'/>", sheets[i].first, i);
    }
    parts["xl/_rels/workbook.xml.rels"] = "<Relationships>" + relations + "</Relationships>";
    parts["xl/workbook.xml"] =
        fmt::format("<workbook><workbookPr date1904='{}'/><sheets>{}</sheets></workbook>", from1904, names);
    return zipped(parts);
}

} // namespace

std::string workbookOf(const std::vector<std::string>& sheets, bool from1904, int emptyTexts) {
    std::vector<std::pair<std::string, std::string>> named;
    for (const std::string& xml : sheets)
        named.emplace_back(fmt::format("Sheet{}", named.size() + 1), xml);
    return workbookOfParts(named, from1904, emptyTexts);
}

std::string workbookOfTables(const std::vector<std::pair<std::string, TextTable>>& sheets) {
    std::vector<std::pair<std::string, std::string>> named;
    for (const auto& [name, table] : sheets)
        named.emplace_back(name, xmlOfTable(table));
    return workbookOfParts(named, false, 0);
}

} // namespace shadowpair::test
