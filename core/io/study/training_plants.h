#pragma once

// What the simulator knows of the built-in plants beyond their controllers. The files are in resources/plants.

#include "core/analysis/simulation.h"

namespace shadowpair {

/// A simple process drawing, on a sheet of `width` by `height` units with its origin at the top left.
struct Flowsheet {
    static constexpr double width = 1000;
    static constexpr double height = 400;
    static constexpr double panelWidth = 164;
    static constexpr double rowHeight = 16;

    struct Spot {
        double x = 0;
        double y = 0;
    };

    enum class Shape : std::uint8_t { Column, Drum, Exchanger, Heater };

    struct Equipment {
        Shape shape = Shape::Column;
        Spot topLeft;
        Spot bottomRight;
    };

    /// A pipe has an arrow at its end.
    struct Pipe {
        std::vector<Spot> route;
        std::string name; ///< of the stream, written above the last stretch
    };

    struct Reading {
        VariableRef variable;
        std::string caption; ///< shorter than its description, since the panel's title says where it is
    };

    /// The variables of one part of the plant, in rows under a title.
    struct Panel {
        std::string title;
        Spot topLeft;
        std::vector<Reading> readings;
    };

    std::vector<Equipment> equipment;
    std::vector<Pipe> pipes;
    std::vector<Panel> panels;
};

struct NamedUpset {
    std::string title;
    Script script;
};

struct TrainingPlant {
    Flowsheet flowsheet;
    Script behaviour; ///< its lags and wanders
    std::vector<NamedUpset> upsets;
};

/// Returns the built-in plant whose variables are just this controller's, if there is one. So a study that was saved
/// from an example, or an exercise made of it, has the example's flowsheet.
std::optional<TrainingPlant> trainingPlantOf(const Controller& controller);

} // namespace shadowpair
