#pragma once

// A report in no particular format. Every text is plain, and stays so in each writer.

#include "core/present/table.h"

#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace shadowpair::report {

using present::Cell;
using present::countCell;
using present::numberCell;
using present::shareCell;
using present::Table;

/// 0xRRGGBB
using Colour = std::uint32_t;

inline constexpr Colour inkColour = 0x1b1f24;
inline constexpr Colour mutedColour = 0x59636e;
inline constexpr Colour ruleColour = 0xd5dae0;
inline constexpr Colour headingGround = 0xeef1f5;
inline constexpr Colour shareColour = 0xc6e2f6;
inline constexpr Colour shareGround = 0xf3f6f9;
inline constexpr Colour accentColour = 0x0072b2;
inline constexpr Colour alarmColour = 0xd02f1e;

/// Dots differ in shape, so that they survive a grey printer.
struct DotLook {
    const char* shape;
    Colour colour;
    const char* meaning;
};

DotLook lookOf(Mark mark);

/// A matrix in blocks of at most so many columns beside the first; any other table as it is.
std::vector<Table> blocksOf(const Table& table, std::size_t mostColumns);

struct Paragraph {
    enum class Style : std::uint8_t { Body, Lead, Heading, Bullet, Note, Quote };

    std::string text;
    Style style = Style::Body;
};

/// In points, from the top left.
struct Picture {
    static constexpr double width = 510;
    static constexpr int textSize = 7;

    struct Box {
        double x, y, width, height;
        Colour colour;
    };
    /// A hairline.
    struct Line {
        static constexpr double width = 0.5;

        double x1, y1, x2, y2;
        Colour colour;
    };
    struct Path {
        std::vector<std::pair<double, double>> points;
        Colour colour = inkColour;
        double width = Line::width;
        double dash = 0; ///< the length of each dash and gap; 0 is a solid line
    };
    struct Caption {
        double x, baseline;
        std::string text;
        Colour colour = inkColour;
    };

    std::string description;
    double height = 0;
    std::vector<Box> boxes;
    std::vector<Caption> captions;
    std::vector<Line> lines; ///< over the boxes, and under the captions
    std::vector<Path> paths; ///< over the lines
};

struct Section {
    enum class Start : std::uint8_t { RunsOn, KeptTogether, NewPage };
    /// HTML and PDF are pages.
    enum class Forms : std::uint8_t { All, Pages, Workbook };

    std::string title;
    std::string sheet; ///< our own short name for it, unique in the document
    std::vector<std::variant<Paragraph, Table, Picture>> blocks;
    Start start = Start::RunsOn;
    Forms forms = Forms::All;

    void say(std::string text, Paragraph::Style style = Paragraph::Style::Body);
    void list(const std::vector<std::string>& texts, Paragraph::Style style = Paragraph::Style::Bullet);
    /// Leaves out columns with nothing in them, and adds nothing if the table has no rows.
    void tabulate(std::string heading, Table table);
};

struct Document {
    std::string title;
    std::string subtitle;
    std::vector<Section> sections;
};

// Each gives the bytes of a file.
std::string htmlOf(const Document& document);
std::string pdfOf(const Document& document);
std::string workbookOf(const Document& document);

} // namespace shadowpair::report
