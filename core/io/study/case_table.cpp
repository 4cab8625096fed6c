#include "core/io/study/case_table.h"

#include "core/controller/field_titles.h"

#include <fmt/format.h>

namespace shadowpair {
namespace {

std::optional<Signal> findSettingTitle(std::string_view title, const Controller& controller) {
    if (const auto signal = parseSignal(title, controller);
        signal && (signal->isGain() || signal->field == Field::SubcontrollerOn))
        return signal;
    constexpr std::string_view separators = ". ";
    for (auto end = title.find_last_of(separators); end != std::string_view::npos && end > 0;
         end = title.find_last_of(separators, end - 1)) {
        const auto ref = controller.find(trimmed(title.substr(0, end)));
        const auto titled = findFieldByTitle(title.substr(end + 1));
        if (ref && titled && titled->field != Field::Name && hasField(ref->kind, titled->field))
            return Signal{titled->field, *ref};
    }
    return std::nullopt;
}

TextTable transposedTable(const TextTable& table) {
    TextTable turned;
    for (int row = 0; row < count(table); ++row)
        for (int column = 0; column < count(table[row]); ++column) {
            turned.resize(std::max(count(turned), column + 1), TextRow(table.size()));
            turned[column][row] = table[row][column];
        }
    return turned;
}

bool isBlankRow(const TextRow& row) {
    return std::ranges::all_of(row, [](const std::string& cell) { return trimmed(cell).empty(); });
}

} // namespace

Signal parseSettingTitle(std::string_view title, const Controller& controller) {
    title = trimmed(withoutFormulaGuard(title));
    if (const auto signal = findSettingTitle(title, controller))
        return *signal;
    std::vector<std::string> names;
    for (const VariableRef ref : controller.variables())
        for (const Field field : fieldsOf(ref.kind))
            names.push_back(signalName({field, ref}, controller));
    const std::string hint = suggestion(title, names);
    throw InputError(fmt::format("{} is no setting of this controller.{}", inQuotes(title),
                                 hint.empty() ? " Write a variable's name and a field, such as Feed.high." : hint));
}

SettingChange parseTypedSetting(const Signal& key, std::string_view text) {
    text = trimmed(withoutFormulaGuard(text));
    const std::string plain = fieldType(key.field) == FieldType::Number ? withPlainSign(text) : std::string(text);
    SettingChange change{key, parseField(key.field, plain, typedMarkOf(plain))};
    if (const auto* number = std::get_if<double>(&change.value))
        checkRange(key.field, *number);
    return change;
}

std::vector<NamedCase> parseCaseTable(TextTable table, const Controller& controller) {
    std::erase_if(table, isBlankRow);
    const auto isSetting = [&](const std::string& cell) {
        return findSettingTitle(trimmed(withoutFormulaGuard(cell)), controller).has_value();
    };
    if (!table.empty() && std::any_of(table.front().begin() + 1, table.front().end(), isSetting)) {
        table = transposedTable(table);
        std::erase_if(table, isBlankRow);
    }
    if (!table.empty() && isSetting(table.front().front())) // The cases have no names.
        table.insert(table.begin(), TextRow());
    if (table.size() < 2)
        throw InputError("A table of cases has a column for each case, and a row for each setting, such as Feed.high.");
    std::vector<NamedCase> cases;
    const int columns = count(std::ranges::max(table, {}, [](const TextRow& row) { return row.size(); }));
    for (int column = 1; column < columns; ++column) {
        const std::string_view name = trimmed(withoutFormulaGuard(cellOf(table.front(), column)));
        if (equalIgnoringCase(name, "base"))
            continue;
        NamedCase named{name.empty() ? fmt::format("Case {}", column) : std::string(name)};
        for (const TextRow& row : std::span(table).subspan(1)) {
            const std::string_view cell = trimmed(cellOf(row, column));
            if (cell.empty() || isDash(cell))
                continue;
            const Signal key = parseSettingTitle(row.front(), controller);
            try {
                named.settings.set(parseTypedSetting(key, cell));
            } catch (const InputError& error) {
                throw InputError(
                    fmt::format("In case {}, {}: {}", inQuotes(named.name), signalName(key, controller), error.what()));
            }
        }
        if (!name.empty() || !named.settings.empty())
            cases.push_back(std::move(named));
    }
    return cases;
}

} // namespace shadowpair
