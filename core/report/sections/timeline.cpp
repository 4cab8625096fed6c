#include "core/report/painting.h"
#include "core/report/sections.h"
#include "core/report/sections/time_frame.h"

#include <fmt/format.h>

#include <array>

namespace shadowpair::report {
namespace {

struct Shade {
    Colour colour;
    const char* meaning;
};

/// As in the window's lanes. The first four are an MV's CVs, from its most frequent.
enum ShadeIndex : std::uint8_t {
    SecondCv = 1,
    RarerCv = 3,
    OwnLow,
    OwnHigh,
    Stopped,
    Resting,
    OnTarget,
    WoundUp,
    HeldByUnknown,
    GivenUp,
    AllMet,
    OffIntent,
    NotAnalysed,
    Doubtful
};

constexpr std::array<Shade, 16> shades{{{0x9ad2f2, "commonest CV"},
                                        {0x0072b2, "2nd"},
                                        {0x009e73, "3rd"},
                                        {0xcc79a7, "rarer CV"},
                                        {0xdbdbdc, "MV-LO"},
                                        {0xa8aaac, "MV-HI"},
                                        {0x4d5054, "clamped, OOS"},
                                        {0xe4d96b, "hold, step, unresolved"},
                                        {0xa6ddce, "MV-ET"},
                                        {0xe8a673, "MV-WOUND"},
                                        {0x8c6d46, "MV-HELD"},
                                        {alarmColour, "given up"},
                                        {0xf4f6f8, "all limits met"},
                                        {0xf0b400, "off intent"},
                                        {0xececec, "not analysed"},
                                        {0xffffff, "doubtful"}}};

constexpr double underlineHeight = 2;

/// Plain greys are an MV's own limits, so the grey of what was not analysed is hatched.
void hatch(Picture& picture, const Picture::Box& box) {
    constexpr int spacing = 4;
    constexpr Colour grey = 0x8c8f93;
    const double right = box.x + box.width;
    const double bottom = box.y + box.height;
    // Along each line x + y is constant, so that the lines of neighbouring boxes join.
    for (int sum = (static_cast<int>(box.x + box.y) / spacing + 1) * spacing; sum < right + bottom; sum += spacing) {
        const double from = std::max(box.x, sum - bottom);
        const double to = std::min(right, sum - box.y);
        picture.lines.push_back({from, sum - from, to, sum - to, grey});
    }
}

/// Doubt is drawn over a lane's colours and leans the other way, in a grey that leaves the labels legible.
void hatchAsDoubtful(Picture& picture, const Picture::Box& box) {
    const std::size_t first = picture.lines.size();
    hatch(picture, box);
    for (Picture::Line& line : std::span(picture.lines).subspan(first))
        line = {line.x1, 2 * box.y + box.height - line.y1, line.x2, 2 * box.y + box.height - line.y2, 0x6f747b};
}

int shadeOfState(MvState state) {
    if (state == MvState::OnTarget || state == MvState::Wound || state == MvState::Inferred)
        return state == MvState::OnTarget ? OnTarget : (state == MvState::Wound ? WoundUp : HeldByUnknown);
    if (state == MvState::AtLow || state == MvState::AtHigh)
        return state == MvState::AtLow ? OwnLow : OwnHigh;
    return state == MvState::Fixed || state == MvState::OutOfService ? Stopped : Resting;
}

/// What a lane shows for a while.
struct LaneMark {
    int rarity = 0;
    int shade = 0;
    std::string text;
    bool offIntent = false;
};

double widthOfMvNames(const Controller& model) {
    double width = 42;
    for (const Mv& mv : model.mvs)
        width = std::clamp(std::ceil(captionWidth(mv.name)) + 6, width, 130.0);
    return width;
}

class Timeline {
public:
    explicit Timeline(const Scope& scope)
        : m_scope(scope), m_frame(scope.history, scope.period, widthOfMvNames(scope.model)) {}

    /// The lane of give-ups, and then these MVs.
    Picture draw(int firstMv, int endMv) {
        m_picture = {.description = "What each MV did, over time", .height = 11};
        m_used.clear();
        addLane("Given up", {{2, NotAnalysed}, {0, AllMet}, {3, GivenUp}},
                [](const Outcome& outcome) { return outcome.relaxed() ? 2 : 1; });
        for (int mv = firstMv; mv < endMv; ++mv)
            addMvLane(mv);
        addBookmarkLines();
        m_frame.addAxis(m_picture);
        addLegend();
        return std::move(m_picture);
    }

    bool hasGaps() const {
        return std::ranges::any_of(m_frame.columns(), [](Period column) { return column.length() == 0; });
    }

private:
    double laneHeight() const { return m_scope.model.mvs.size() > 12 ? 12 : 17; }

    void addMvLane(int mv) {
        std::vector<LaneMark> marks{{0, NotAnalysed}};
        std::vector<int> markOfCode(Label::codeCount(count(m_scope.model.cvs)));
        int pairs = 0;
        for (const LabelCount& entry : m_scope.counts.mvs[mv]) {
            markOfCode[entry.label.code()] = count(marks);
            marks.push_back({count(marks),
                             entry.label.paired() ? std::min<int>(pairs++, RarerCv) : shadeOfState(entry.label.state()),
                             labelText(entry.label, m_scope.model),
                             intentOf(entry.label, mv, m_scope.model) == Intent::NotIdeal});
        }
        addLane(m_scope.model.mvs[mv].name, marks,
                [&](const Outcome& outcome) { return markOfCode[outcome.labels[mv].code()]; });
    }

    /// A column takes the colour of its most frequent mark, and at its top edge that of the rarest other one, so that a
    /// single interval shows. The first mark is for intervals that were not analysed.
    void addLane(const std::string& name, const std::vector<LaneMark>& marks,
                 const std::function<int(const Outcome&)>& markOf) {
        const Analysis& analysis = m_scope.run.analysis;
        std::vector<const LaneMark*> usual;
        std::vector<const LaneMark*> rare;
        std::vector<const LaneMark*> mostlyDoubtful;
        std::vector<const LaneMark*> partlyDoubtful;
        const LaneMark doubt{.shade = Doubtful};
        for (const Period column : m_frame.columns()) {
            std::vector<int> intervals(marks.size());
            int doubtful = 0;
            for (const Analysis::Run& run : analysis.runsIn(column)) {
                const Outcome& outcome = analysis.outcomes[run.outcome];
                intervals[outcome.analysed() ? markOf(outcome) : 0] += overlap(run.period, column).length();
                doubtful += outcome.doubt ? overlap(run.period, column).length() : 0;
            }
            mostlyDoubtful.push_back(doubtful > 0 && 2 * doubtful >= column.length() ? &doubt : nullptr);
            partlyDoubtful.push_back(doubtful > 0 && 2 * doubtful < column.length() ? &doubt : nullptr);
            usual.push_back(column.length() > 0 ? &marks[std::ranges::max_element(intervals) - intervals.begin()]
                                                : nullptr);
            rare.push_back(nullptr);
            for (int i = 0; i < count(marks); ++i)
                if (intervals[i] > 0 && &marks[i] != usual.back() &&
                    (rare.back() == nullptr || marks[i].rarity > rare.back()->rarity))
                    rare.back() = &marks[i];
        }
        const double top = m_picture.height;
        const double height = laneHeight() - 1.5;
        m_picture.captions.push_back({0, top + height / 2 + 2.5, elidedCaption(name, m_frame.left() - 4)});
        addBand(usual, top, height, true);
        addBand(rare, top, 0.3 * height, false);
        addBand(mostlyDoubtful, top, height, false);
        addBand(partlyDoubtful, top, 0.3 * height, false);
        const LaneMark underline{.shade = OffIntent};
        for (const LaneMark*& mark : usual)
            mark = mark != nullptr && mark->offIntent ? &underline : nullptr;
        addBand(usual, top + height - underlineHeight + 0.5, underlineHeight, false);
        m_picture.height += laneHeight();
    }

    void addShade(int shade, double x, double y, double width, double height) {
        const Picture::Box box{x, y, width, height, shades[shade].colour};
        if (shade == Doubtful)
            hatchAsDoubtful(m_picture, box);
        else
            m_picture.boxes.push_back(box);
        if (shade == NotAnalysed)
            hatch(m_picture, box);
        m_used.insert(shade);
    }

    void addBand(const std::vector<const LaneMark*>& columns, double top, double height, bool named) {
        for (int first = 0, end = 0; first < count(columns); first = end) {
            const LaneMark* mark = columns[first];
            while (end < count(columns) && columns[end] == mark)
                ++end;
            if (mark == nullptr)
                continue;
            const auto width = static_cast<double>(end - first);
            addShade(mark->shade, m_frame.left() + first, top, width, height);
            if (named && width > 10 && !mark->text.empty() && captionWidth(mark->text) + 4 < width)
                m_picture.captions.push_back(
                    {m_frame.left() + first + 2, top + height / 2 + 2.5, mark->text,
                     mark->shade == Stopped || mark->shade == SecondCv || mark->shade == HeldByUnknown ? 0xffffff
                                                                                                       : inkColour});
        }
    }

    void addBookmarkLines() {
        int number = 0;
        double free = 0;
        for (const Bookmark& bookmark : m_scope.input.content.bookmarks) {
            const std::string text = std::to_string(++number);
            if (!m_frame.contains(bookmark.time))
                continue;
            const double x = m_frame.xOf(bookmark.time);
            m_picture.boxes.push_back({x, 8, 0.5, m_picture.height - 8, inkColour});
            free = std::max(free, std::min(x - 2, Picture::width - captionWidth(text)));
            m_picture.captions.push_back({free, 7, text});
            free += captionWidth(text) + 2;
        }
    }

    void addLegend() {
        double x = 0;
        for (const int index : std::exchange(m_used, {})) {
            const Shade& shade = shades[index];
            const double width = captionWidth(shade.meaning) + 20;
            if (x + width > Picture::width) {
                x = 0;
                m_picture.height += 11;
            }
            const double height = index == OffIntent ? underlineHeight : 8;
            addShade(index, x, m_picture.height + 8 - height, 8, height);
            m_picture.captions.push_back({x + 11, m_picture.height + 6.5, shade.meaning, mutedColour});
            x += width;
        }
        m_picture.height += 11;
    }

    const Scope& m_scope;
    TimeFrame m_frame;
    Picture m_picture;
    std::set<int> m_used; ///< the shades in it, for its legend
};

} // namespace

Section timelineSection(const Scope& scope) {
    constexpr int lanesOnAPage = 50;
    Section section{"Timeline", "Timeline"};
    Timeline timeline(scope);
    const int mvs = count(scope.model.mvs);
    const int parts = (mvs + lanesOnAPage - 1) / lanesOnAPage;
    for (int part = 0; part < parts; ++part)
        section.blocks.emplace_back(timeline.draw(mvs * part / parts, mvs * (part + 1) / parts));
    section.say(fmt::format("A lane shows the most frequent label, and its top edge one too brief to fill it.{}{}",
                            timeline.hasGaps() ? " White is a gap in the history." : "",
                            scope.input.content.bookmarks.empty() ? "" : " Numbered lines are bookmarks."),
                Style::Note);
    addEvents(section, scope);
    return section;
}

} // namespace shadowpair::report
