#include "core/io/text/workbook/plain_rows.h"

#include <array>
#include <charconv>
#include <cstring>

namespace shadowpair::xlsx {
namespace {

constexpr auto plainBytes = [] {
    std::array<bool, 256> plain{};
    for (char byte = ' '; byte <= '~'; ++byte)
        plain[static_cast<unsigned char>(byte)] = std::string_view("<>&\"").find(byte) == std::string_view::npos;
    return plain;
}();

class RowScanner {
public:
    explicit RowScanner(std::string_view xml) : m_rest(xml) {}

    std::size_t left() const { return m_rest.size(); }

    bool readRow(PlainRow& row) {
        row.number = 0;
        row.cells.clear();
        skipSpace();
        if (!take("<row") || !readAttributes([&](std::string_view name, std::string_view value) {
                return name != "r" || readWhole(value, row.number);
            }))
            return false;
        if (take("/>"))
            return true;
        if (!take(">"))
            return false;
        for (skipSpace(); take("<c"); skipSpace())
            if (!readCell(row.cells.emplace_back()))
                return false;
        return take("</row>");
    }

private:
    /// A literal's length is known, so its comparison needs no call.
    template <std::size_t Size>
    bool take(const char (&text)[Size]) { // NOLINT(*-avoid-c-arrays)
        const bool found = m_rest.size() >= Size - 1 && std::memcmp(m_rest.data(), text, Size - 1) == 0;
        m_rest.remove_prefix(found ? Size - 1 : 0);
        return found;
    }

    template <typename Wanted>
    std::string_view takeWhile(Wanted wanted) {
        std::size_t length = 0;
        while (length < m_rest.size() && wanted(m_rest[length]))
            ++length;
        const std::string_view taken(m_rest.data(), length);
        m_rest.remove_prefix(length);
        return taken;
    }

    std::string_view takePlain() {
        return takeWhile([](char byte) { return plainBytes[static_cast<unsigned char>(byte)]; });
    }
    void skipSpace() {
        takeWhile([](char byte) { return byte == ' ' || byte == '\n' || byte == '\r' || byte == '\t'; });
    }

    template <typename Whole>
    static bool readWhole(std::string_view text, Whole& number) {
        const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
        return error == std::errc() && end == text.data() + text.size();
    }

    template <typename Use>
    bool readAttributes(Use use) {
        while (take(" ")) {
            const std::string_view name = takeWhile([](char byte) {
                return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z') || (byte >= '0' && byte <= ':');
            });
            if (name.empty())
                return true;
            if (!take("=\"") || !use(name, takePlain()) || !take("\""))
                return false;
        }
        return true;
    }

    bool readCell(SheetCell& cell) {
        const auto note = [&](std::string_view name, std::string_view value) {
            if (name == "r")
                cell.column = columnOfReference(value);
            else if (name == "t")
                cell.type = value;
            return name != "s" || readWhole(value, cell.style);
        };
        if (!readAttributes(note))
            return false;
        if (take("/>"))
            return true;
        if (!take(">") || (take("<f") && !skipFormula(cell)))
            return false;
        if (const bool isValue = take("<v>"); isValue || take("<is><t>")) {
            cell.text = takePlain();
            if (isValue ? !take("</v>") : !take("</t></is>"))
                return false;
        }
        return take("</c>") && cell.text.find("_x") == std::string_view::npos;
    }

    bool skipFormula(SheetCell& cell) {
        cell.formula = true;
        if (!readAttributes([](std::string_view, std::string_view) { return true; }))
            return false;
        if (take("/>"))
            return true;
        if (!take(">"))
            return false;
        takeWhile([](char byte) { return byte != '<'; });
        return take("</f>");
    }

    std::string_view m_rest;
};

} // namespace

std::size_t readPlainRow(std::string_view xml, PlainRow& row) {
    RowScanner scanner(xml);
    return scanner.readRow(row) ? xml.size() - scanner.left() : 0;
}

} // namespace shadowpair::xlsx
