#include "ui/pages/model/gains_table.h"

#include "ui/common/cell_table.h"
#include "ui/common/qt_text.h"
#include "ui/common/theme.h"
#include "ui/pages/matrices/matrix_words.h"
#include "ui/study/edits.h"

#include <fmt/format.h>

namespace shadowpair::pages {
namespace {

std::optional<double> typedGain(std::string_view text) {
    return trimmed(text).empty() ? 0 : parseTypedNumber(text);
}

} // namespace

GainsTable::GainsTable(Study& study, QObject* parent) : QAbstractTableModel(parent), m_study(study) {}

bool GainsTable::reload() {
    const bool reshaped = !sameVariables(m_shown, m_study.document().model());
    if (reshaped)
        beginResetModel();
    m_shown = m_study.document().model();
    m_inputs = m_shown.inputs();
    if (reshaped)
        endResetModel();
    else if (rowCount() > 0 && columnCount() > 0)
        emit dataChanged(index(0, 0), index(rowCount() - 1, columnCount() - 1));
    return reshaped;
}

void GainsTable::paste(const QModelIndex& corner, const TextTable& cells) {
    if (cells.size() > 1 && cells.front().size() > 1 &&
        !std::ranges::all_of(cells.front(), [](const std::string& cell) { return typedGain(cell).has_value(); })) {
        pasteWholeTable(m_study, cells);
        return;
    }
    m_study.document().editModel("edit of gains", [&](Controller& controller) {
        for (int down = 0; down < count(cells); ++down)
            for (int along = 0; along < count(cells[down]); ++along) {
                const int cv = std::max(0, corner.row()) + down;
                const int input = std::max(0, corner.column()) + along;
                if (cv >= rowCount() || input >= columnCount())
                    throw InputError(
                        "The pasted cells reach past the table. Paste them with their names to add variables.");
                const auto gain = typedGain(cells[down][along]);
                if (!gain)
                    throw InputError(fmt::format("The gain of {} on {} must be a number, not {}.",
                                                 controller.variable(m_inputs[input]).name, controller.cvs[cv].name,
                                                 inQuotes(cells[down][along])));
                controller.gain(cv, m_inputs[input]) = *gain;
            }
    });
}

void GainsTable::clear(const QModelIndexList& cells) {
    m_study.document().editModel("clearing gains", [&](Controller& controller) {
        for (const QModelIndex& cell : cells)
            controller.gain(cell.row(), m_inputs[cell.column()]) = 0;
    });
}

int GainsTable::rowCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : count(m_shown.cvs);
}

int GainsTable::columnCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : count(m_inputs);
}

QVariant GainsTable::data(const QModelIndex& index, int role) const {
    if (!index.isValid())
        return {};
    const Cv& cv = m_shown.cvs[index.row()];
    const Variable& input = m_shown.variable(m_inputs[index.column()]);
    const double gain = m_shown.gain(index.row(), m_inputs[index.column()]);
    switch (role) {
    case Qt::DisplayRole: return gain == 0 ? "·" : qt(formatNumber(gain, 5));
    case Qt::EditRole:
    case CopyRole: return qt(exactNumber(gain));
    case Qt::ToolTipRole:
        return plainTip(qt(fmt::format("{} on {}: {}", input.name, cv.name, withUnit(gain, unitRatio(cv, input), 8))));
    case Qt::TextAlignmentRole: return static_cast<int>(Qt::AlignRight | Qt::AlignVCenter);
    case Qt::BackgroundRole: return gain == 0 ? QVariant() : QVariant(theme::diverging(gain < 0 ? -0.05 : 0.05));
    default: return {};
    }
}

QVariant GainsTable::headerData(int section, Qt::Orientation orientation, int role) const {
    const bool isCv = orientation == Qt::Vertical;
    if (section < 0 || section >= (isCv ? rowCount() : columnCount()))
        return {};
    const VariableRef ref = isCv ? VariableRef{Kind::Cv, section} : m_inputs[section];
    const Variable& variable = m_shown.variable(ref);
    if (role == Qt::ToolTipRole)
        return plainTip(qt(fmt::format("{} {} {}", kindName(ref.kind), variable.name, variable.description)));
    if (role == Qt::ForegroundRole && ref.kind == Kind::Ff)
        return theme::mutedText();
    return role == Qt::DisplayRole ? QVariant(qt(variable.name)) : QVariant();
}

Qt::ItemFlags GainsTable::flags(const QModelIndex& index) const {
    return QAbstractTableModel::flags(index) | (index.isValid() ? Qt::ItemIsEditable : Qt::NoItemFlags);
}

bool GainsTable::setData(const QModelIndex& index, const QVariant& value, int role) {
    if (!index.isValid() || role != Qt::EditRole)
        return false;
    paste(index, {{value.toString().toStdString()}});
    return true;
}

} // namespace shadowpair::pages
