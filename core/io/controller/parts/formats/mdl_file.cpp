#include "core/io/controller/parts/formats.h"

#include "core/controller/validation.h"

#include <QString>
#include <fmt/format.h>

#include <algorithm>

namespace shadowpair::controller_files {
namespace {

constexpr double mdlStyle = 9896;
constexpr int linesAfterCvName = 10;

/// Columns count characters from 0, end excluded. Fields are cut by column because a unit may be blank or contain a
/// space.
std::string columnsOf(std::string_view line, int first, int end) {
    return QString::fromUtf8(line.data(), std::ssize(line)).mid(first, end - first).trimmed().toStdString();
}

class MdlParser {
public:
    MdlParser(std::string_view text, const std::string& file) : m_lines(splitLines(text)), m_part{file} {}

    ControllerPart parse() {
        nextLine();
        for (int names = wholeNumber("number of file names", 0, 10'000); names > 0; --names)
            nextLine();
        const int inputs = wholeNumber("number of inputs", 1, 2 * mostMvs);
        const int cvs = wholeNumber("number of CVs", 1, mostCvs);
        m_coefficients = wholeNumber("number of coefficients in a curve", 1, 100'000);
        number(nextLine(), "number of coefficients in the model");
        number(nextLine(), "time to steady state");
        if (const double style = number(nextLine(), "style mark"); style != mdlStyle)
            refuse(fmt::format("This model has style {}. Only style {} can be read.", style, mdlStyle));

        GivenGains gains{{}, {}, Matrix(cvs, inputs), true};
        while (count(gains.columns) < inputs)
            gains.columns.push_back(variable(nextLine()));
        while (count(gains.rows) < cvs)
            gains.rows.push_back(cvVariable(nextLine()));
        for (int cv = 0; cv < cvs; ++cv) {
            lineOf(gains.rows[cv]);
            for (int line = 0; line < linesAfterCvName; ++line)
                nextLine();
            for (int input = 0; input < inputs; ++input)
                gains.values(cv, input) = curve(gains.columns[input]);
        }
        if (!m_ramps.empty())
            m_part.warnings.push_back(describe(
                {m_part.file}, fmt::format("Read as ramps: {}. Their gains are slopes as the file gives them, which "
                                           "may be per minute or per coefficient.",
                                           listed(m_ramps))));
        m_part.gains = std::move(gains);
        return std::move(m_part);
    }

private:
    Location here() const { return {m_part.file, m_read}; }
    [[noreturn]] void refuse(const std::string& cause) const { throw InputError(here(), cause); }

    std::string_view nextLine() {
        if (m_read == count(m_lines))
            refuse(m_lines.empty() ? "The file is empty." : "The file ends before the model does: it is cut off.");
        return m_lines[m_read++];
    }

    double number(std::string_view text, std::string_view what) const {
        const auto value = parseNumber(text);
        if (!value)
            refuse(fmt::format("Expected the {}, not {}.", what, inQuotes(trimmed(text))));
        return *value;
    }

    int wholeNumber(std::string_view what, int least, int most) {
        const double value = number(nextLine(), what);
        if (value < least || value > most || value != std::floor(value))
            refuse(fmt::format("The {} must be a whole number from {} to {}, not {}.", what, least, most, value));
        return static_cast<int>(value);
    }

    GivenVariable variable(std::string_view line) const {
        GivenVariable given{columnsOf(line, 36, 49), {}, here()};
        if (given.name.empty())
            refuse("Expected a tag in columns 37 to 49.");
        if (std::string unit = columnsOf(line, 49, 61); !unit.empty())
            given.settings.push_back({Field::Unit, std::move(unit), here()});
        return given;
    }

    GivenVariable cvVariable(std::string_view line) {
        GivenVariable given = variable(line);
        given.kind = Kind::Cv;
        const std::string flag = columnsOf(line, 61, 67);
        if (flag != "0" && flag != "1" && flag != "2")
            refuse(fmt::format("Expected a ramp flag of 0, 1 or 2 in columns 62 to 67, not {}.", inQuotes(flag)));
        given.settings.push_back({Field::Ramp, flag != "0", here()});
        if (flag != "0")
            m_ramps.push_back(given.name + (flag == "2" ? " (a pseudo-ramp)" : ""));
        return given;
    }

    /// The next line, which must start with this variable's tag.
    std::string_view lineOf(const GivenVariable& given) {
        const std::string_view line = nextLine();
        if (const std::string tag = columnsOf(line, 0, 13); !equalIgnoringCase(tag, given.name))
            refuse(fmt::format("Expected the line of {}, not {}.", inQuotes(given.name), inQuotes(tag)));
        return line;
    }

    double curve(const GivenVariable& input) {
        const auto words = splitAtAny(columnsOf(lineOf(input), 25, 1000), " \t");
        const double gain = number(words.empty() ? "" : words.back(), "steady-state gain");
        if (!usableNumber(gain))
            refuse(fmt::format("A gain must be {}.", usableNumberRule));
        for (int left = m_coefficients; left > 0; left -= 5)
            nextLine();
        return gain;
    }

    std::vector<std::string_view> m_lines;
    ControllerPart m_part;
    int m_read = 0;
    int m_coefficients = 0;
    std::vector<std::string> m_ramps;
};

} // namespace

std::vector<std::string_view> splitLines(std::string_view text) {
    std::vector<std::string_view> lines;
    while (!text.empty()) {
        lines.push_back(text.substr(0, text.find_first_of("\r\n")));
        text.remove_prefix(lines.back().size());
        text.remove_prefix(text.starts_with("\r\n") ? 2 : std::min<std::size_t>(1, text.size()));
    }
    return lines;
}

bool startsLikeMdl(std::string_view text) {
    const auto lines = splitLines(text.substr(0, 4096));
    const double names = lines.size() > 1 ? parseNumber(lines[1]).value_or(-1) : -1;
    return names >= 0 && names + 7 < count(lines) &&
           parseNumber(lines[static_cast<std::size_t>(names) + 7]) == mdlStyle;
}

ControllerPart parseMdl(std::string_view text, const std::string& file) {
    return MdlParser(text, file).parse();
}

} // namespace shadowpair::controller_files
