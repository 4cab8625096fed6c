#pragma once

#include "core/io/historian/layout/survey.h"

namespace shadowpair::historian {

/// What speaks against a reading.
struct Doubt {
    std::string warning; ///< for when no other reading does better; empty if the rows will tell it themselves
    bool tryOthers = true;
};

/// Tests readings against the first rows and some from further on.
class LayoutCheck {
public:
    explicit LayoutCheck(const Survey& survey);

    /// Finds times that don't advance, a tag with two values at one time, or a column of names left unexplained.
    std::optional<Doubt> doubtOf(const Shape& shape) const;
    /// The time columns that do not stand still, or all if none moves.
    std::vector<TimeColumn> advancingTimes() const;
    /// The columns, alone and in pairs, that could name each row's tag, the likeliest first.
    std::vector<TagColumns> namings() const;
    /// Throws InputError if numbers were taken for serial dates that can't be, and warns if that is unlikely.
    void checkSerials(Shape& shape, const std::string& file) const;

private:
    int distinctIn(int column) const;
    bool standsStill(const TimeColumn& times) const;
    bool hasClashes(const Shape& shape) const;
    bool dividesTags(const Shape& shape, int column) const;
    bool namesAlone(int column) const;
    Naming naming(int column) const { return namingOf(m_survey.title(column)); }

    const Survey& m_survey;
    std::vector<const TextRow*> m_rows;
    std::vector<int> m_nameColumns;
};

} // namespace shadowpair::historian
