"""A swamp forest, an invading tree, and insects that slow it."""

LESSON = "09_forest_biocontrol"
TITLE = "A forest, tree by tree"
PAPER = "zhang-2017-forest"
