"""The current channel: its coolant, its duct and the form of its line."""

from collections.abc import Callable
from typing import Any

from heatgui.design import Channel, ConstantCoolant, Design, Duct, FlowingCoolant, Fluid, RampCoolant
from heatgui.editing import switches
from heatgui.editing.channel_item import ChannelItem
from heatgui.gui.panels.form import Condition, Form
from heatgui.gui.panels.rows import Binding, at
from heatgui.gui.widgets.basic import Choice, action_button, holder, row
from heatgui.gui.widgets.commands import Commands

_LAWS = {"flow": "Warms as it flows", "constant": "Constant", "ramp": "Linear ramp"}
_DUCTS = {"round": "Round", "rectangular": "Rectangular", "none": "None: type γ"}
_FLUIDS = {
    "water": "Water",
    "ethylene-glycol-30": "Ethylene glycol 30 %",
    "ethylene-glycol-50": "Ethylene glycol 50 %",
    "propylene-glycol-30": "Propylene glycol 30 %",
    "propylene-glycol-50": "Propylene glycol 50 %",
    "custom": "Custom",
}
_CHANNEL = Channel.parameters()


class ChannelForm(Form):
    def fill(self, commands: Commands) -> None:
        self._add_chooser(commands)
        self._add_coolant()
        self._add_duct()
        self._add_line(self.more("channel"))

    def _at(self, *path: str) -> Binding:
        return at("channels", lambda: self.session.document.channel_index, *path)

    def _has(self, *path: str) -> Condition:
        return lambda design: self._at(*path).get(design) is not None

    def _channel(self, design: Design) -> Channel:
        return self._at().get(design)

    def _switch(self, get: Callable[[Channel], Any], put: Callable[[Design, Channel, Any], Channel]) -> Binding:
        return Binding(
            lambda design: get(self._channel(design)),
            lambda design, value: self._at().put(design, put(design, self._channel(design), value)),
        )

    def _add_chooser(self, commands: Commands) -> None:
        document, chooser = self.session.document, Choice({})
        chooser.setAccessibleName("Channel")
        chooser.chosen.connect(lambda index: document.select(ChannelItem(index)))

        def display(design: Design) -> None:
            count = len(design.channels)
            chooser.set_options({i: f"Channel {i + 1}" for i in range(count)})
            chooser.set_value(document.channel_index)

        buttons = (action_button(commands[key], text=False) for key in ("add-channel", "remove-channel"))
        self.add(holder(row(chooser, *buttons, spacing=2)), display=display)

    def _add_coolant(self) -> None:
        self.choice(_CHANNEL["coolant"], self._switch(switches.law_of, switches.with_law), _LAWS)
        constant = {"u0": ConstantCoolant.parameters()["u0"]._replace(label="Temperature")}
        flowing = FlowingCoolant.parameters()
        for name, parameter in (constant | RampCoolant.parameters() | {"inlet": flowing["inlet"]}).items():
            self.number(parameter, self._at("coolant", name), self._follows(name))
        self.number(
            flowing["capacity_rate"],
            self._at("coolant", "capacity_rate"),
            self._follows("capacity_rate"),
            fallback=lambda design: self._channel(design).capacity_rate,
        )
        self.number(_CHANNEL["gamma"], self._at("gamma"), fallback=lambda d: self._channel(d).conductance)

    def _follows(self, name: str) -> Condition:
        """Whether the coolant's law has this parameter."""
        return lambda design: name in type(self._channel(design).coolant).model_fields

    def _add_duct(self) -> None:
        duct = Duct.parameters()
        kind = self._switch(switches.duct_of, lambda d, channel, k: switches.with_duct(d.plate.box, channel, k))
        self.choice(_CHANNEL["duct"], kind, _DUCTS)
        for name in ("diameter", "width", "height"):
            parameter = duct[name]._replace(label=f"Duct {name}") if name != "diameter" else duct[name]
            self.number(parameter, self._at("duct", name), self._has("duct", name))
        self.number(duct["flow_rate"], self._at("duct", "flow_rate"), self._has("duct"))
        fluid = self._switch(_fluid_of, lambda _, channel, name: switches.with_fluid(channel, name))
        self.choice(duct["fluid"], fluid, _FLUIDS, self._has("duct"))
        for name, parameter in Fluid.parameters().items():
            self.number(parameter, self._at("duct", "fluid", name), self._has("duct", "fluid", name))
        self.note(lambda design: _regime(self._channel(design)))

    def _add_line(self, form: Form) -> None:
        shape = self._switch(lambda channel: channel.shape, switches.with_shape)
        form.choice(_CHANNEL["shape"], shape, {"smooth": "Smooth", "polyline": "Lines and fillets"})
        form.number(_CHANNEL["fillet"], self._at("fillet"), lambda d: self._channel(d).shape == "polyline")
        ports = {"sliding": "May slide", "fixed": "Fixed"}
        form.choice(_CHANNEL["ports"], self._at("ports"), ports, lambda d: not self._channel(d).closed)


def _fluid_of(channel: Channel) -> str:
    return channel.duct.fluid if channel.duct and isinstance(channel.duct.fluid, str) else "custom"


def _regime(channel: Channel) -> str:
    flow = channel.flow
    return f"Re {flow.reynolds:.0f}, {flow.regime}, {flow.speed:.2g} m/s" if flow else ""
