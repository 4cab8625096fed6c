#include "core/io/historian/layout/columns.h"

namespace shadowpair::historian {
namespace {

bool headedByVariable(const Survey& survey, int column) {
    for (int row = 0; row < survey.headerRows(); ++row)
        if (const std::string_view cell = survey.head().cell(row, column);
            headingOf(cell) != ColumnHeading::None && survey.known().match(cell))
            return true;
    return false;
}

/// Whether a column gives the quality of the one before it.
bool isQualityColumn(const Survey& survey, int column) {
    const ColumnProfile& counts = survey.profile(column);
    const bool worded = counts.containsQualityWords();
    const bool coded = !counts.fractional && (worded || counts.texts == 0);
    if (survey.headed(column, ColumnHeading::Quality) || survey.headed(column, ColumnHeading::StatusCode))
        return coded && (worded || !headedByVariable(survey, column));
    bool unnamed = true;
    for (int row = 0; row < survey.headerRows(); ++row) {
        const std::string name = lowerCase(survey.head().cell(row, column));
        const std::string before = lowerCase(survey.head().cell(row, column - 1));
        unnamed = unnamed && (name.empty() || name == before);
        const auto words = splitAtAny(name, " ._-:()[]");
        const ColumnHeading last = words.size() > 1 ? headingOf(words.back()) : ColumnHeading::None;
        if (last != ColumnHeading::Quality && last != ColumnHeading::StatusCode)
            continue;
        // A variable's own status is a tag, and so is the quality of a product.
        const bool sameTag = before.starts_with(name.substr(0, name.rfind(words.back()) - 1));
        if (worded || (last == ColumnHeading::Quality && sameTag && coded))
            return true;
    }
    return unnamed && worded && counts.qualityWords > counts.states;
}

/// Whether a column of codes is headed only "Confidence" or "Quality", perhaps with the number that a program adds to
/// a repeated title.
bool hasBareQualityTitle(const Survey& survey, int column) {
    const std::string_view title = survey.title(column);
    const ColumnProfile& counts = survey.profile(column);
    return isOneOf(title.substr(0, title.find_last_not_of("0123456789 ._()%") + 1), "confidence,conf,quality") &&
           !counts.fractional && !counts.containsNames() && !survey.known().match(title);
}

/// A title such as "FC101.SP Quality" or "Quality (FC101.SP)", taken apart.
struct QualityTitle {
    std::string tag;
    std::string word;
};

std::optional<QualityTitle> qualityTitleOf(std::string_view title) {
    constexpr std::string_view marks = " ._-:/()[]";
    const auto words = splitAtAny(title, marks);
    if (words.size() < 2 || (!verdictOf(words.back()) && !verdictOf(words.front())))
        return std::nullopt;
    const bool last = verdictOf(words.back()).has_value();
    std::string_view tag = last ? title.substr(0, title.rfind(words.back()))
                                : title.substr(title.find(words.front()) + words.front().size());
    tag.remove_prefix(std::min(tag.find_first_not_of(marks), tag.size()));
    return QualityTitle{lowerCase(tag.substr(0, tag.find_last_not_of(marks) + 1)), last ? words.back() : words.front()};
}

/// The column whose name stands in this one's title, wherever it is.
int qualifiedByTitle(const Survey& survey, int column, const std::map<std::string, int>& columnByTitle) {
    const auto title = qualityTitleOf(survey.title(column));
    if (!title)
        return noColumn;
    const ColumnProfile& counts = survey.profile(column);
    const bool coded = !counts.fractional && counts.texts == 0 && headingOf(title->word) == ColumnHeading::Quality;
    if (!counts.containsQualityWords() && !coded && verdictIn(survey, column).value_or(Verdict::Code) == Verdict::Code)
        return noColumn;
    for (const char* ending : {"", ".value", " value", "_value"})
        if (const auto found = columnByTitle.find(title->tag + ending); found != columnByTitle.end())
            return found->second;
    return noColumn;
}

} // namespace

std::optional<Verdict> verdictIn(const Survey& survey, int column) {
    const ColumnProfile& counts = survey.profile(column);
    const auto title = qualityTitleOf(survey.title(column));
    const auto verdict = verdictOf(title ? title->word : survey.title(column));
    if (verdict && counts.containsQualityWords())
        return Verdict::Code;
    if (!verdict || counts.fractional || counts.containsNames() || (title && verdict == Verdict::Code))
        return std::nullopt;
    return verdict;
}

void addQuality(ValueColumn& value, const Survey& survey, int column) {
    const Verdict verdict = verdictIn(survey, column).value_or(Verdict::Code);
    if (verdict == Verdict::Code && value.quality == noColumn)
        value.quality = column;
    else
        value.otherQualities.push_back({column, verdict});
}

std::vector<int> findQualifiedColumns(const Survey& survey) {
    std::map<std::string, int> columnByTitle;
    for (int column = 0; column < survey.width(); ++column)
        if (!survey.containsTimes(column))
            columnByTitle.try_emplace(lowerCase(survey.title(column)), column);
    std::vector<int> judged(survey.width(), noColumn);
    int value = noColumn; // the last column of values
    for (int column = 0; column < survey.width(); ++column) {
        if (survey.containsTimes(column))
            continue;
        if (const ColumnProfile& counts = survey.profile(column); counts.fractional && !counts.containsQualityWords()) {
            value = column;
            continue;
        }
        judged[column] = qualifiedByTitle(survey, column, columnByTitle);
        if (judged[column] == noColumn && value != noColumn) {
            // Under "Value", the titles that follow describe the sample, and are no tags.
            const bool described = headingOf(survey.title(value)) == ColumnHeading::Value &&
                                   verdictIn(survey, column) && survey.title(column) != survey.title(column - 1) &&
                                   !headedByVariable(survey, column);
            if (described ||
                (value == column - 1 && (isQualityColumn(survey, column) || hasBareQualityTitle(survey, column))))
                judged[column] = value;
        }
        value = judged[column] == noColumn ? column : value;
    }
    return judged;
}

} // namespace shadowpair::historian
