#include "tests/support/workbooks.h"

#include <archive.h>
#include <archive_entry.h>
#include <fmt/format.h>

#include <memory>

namespace shadowpair::test {
namespace {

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
    return archiveOf(parts);
}

} // namespace

std::string archiveOf(const std::map<std::string, std::string>& files, const char* format) {
    std::string bytes;
    const std::unique_ptr<archive, int (*)(archive*)> writer(archive_write_new(), archive_write_free);
    archive_write_set_format_by_name(writer.get(), format);
    archive_write_set_bytes_in_last_block(writer.get(), 1);
    const auto append = [](archive*, void* text, const void* piece, std::size_t length) {
        static_cast<std::string*>(text)->append(static_cast<const char*>(piece), length);
        return static_cast<la_ssize_t>(length);
    };
    archive_write_open(writer.get(), &bytes, nullptr, append, nullptr);
    for (const auto& [name, content] : files) {
        const std::unique_ptr<archive_entry, void (*)(archive_entry*)> entry(archive_entry_new(), archive_entry_free);
        archive_entry_set_pathname(entry.get(), name.c_str());
        archive_entry_set_filetype(entry.get(), AE_IFREG);
        archive_entry_set_size(entry.get(), std::ssize(content));
        archive_write_header(writer.get(), entry.get());
        archive_write_data(writer.get(), content.data(), content.size());
    }
    archive_write_close(writer.get());
    return bytes;
}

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
