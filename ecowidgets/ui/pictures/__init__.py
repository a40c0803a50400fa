"""Pictures of the organisms, which the browser paints at the cursor's moment."""
