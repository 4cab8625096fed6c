file(GLOB_RECURSE built_in CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" examples/* lessons/* plants/* icons/*.png)
add_library(shadowpair_resources INTERFACE)
add_library(shadowpair_resource_data OBJECT)
qt_add_resources(shadowpair_resource_data built_in PREFIX / FILES ${built_in})
file(GLOB_RECURSE manual CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/docs/*.md" "${PROJECT_SOURCE_DIR}/docs/*.png")
qt_add_resources(shadowpair_resource_data manual PREFIX / BASE "${PROJECT_SOURCE_DIR}" FILES ${manual})

# The build renders the icons, so that the program needs no SVG library. Six times their size is sharp on any screen.
file(GLOB drawings CONFIGURE_DEPENDS icons/actions/*.svg)
set(icons)
foreach(drawing IN LISTS drawings)
    cmake_path(GET drawing STEM name)
    set(icon "${CMAKE_CURRENT_BINARY_DIR}/${name}.png")
    add_custom_command(OUTPUT "${icon}" DEPENDS "${drawing}" VERBATIM
        COMMAND "${RSVG_CONVERT}" --width 96 --height 96 --output "${icon}" "${drawing}")
    list(APPEND icons "${icon}")
endforeach()
qt_add_resources(shadowpair_resource_data icons PREFIX /icons/actions BASE "${CMAKE_CURRENT_BINARY_DIR}" FILES ${icons})

target_link_libraries(shadowpair_resource_data PRIVATE Qt6::Core)
# As objects, since a linker would leave out of a library what nothing refers to.
target_link_libraries(shadowpair_resources INTERFACE $<TARGET_OBJECTS:shadowpair_resource_data>)
add_dependencies(shadowpair_resources shadowpair_resource_data)
