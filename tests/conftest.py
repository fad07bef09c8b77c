from heatgui.solver import use_one_thread

use_one_thread()
