import copy
import pickle

from heatgui.messages import Complaint, Given, Message, Place, Quantity, kind_of, worded


def test_a_message_is_its_sentence():
    message = Message("gap", "{size} at {place}", size=Quantity(0.002, "m"), place=Place(0.1 + 0.2j))
    assert message == "0.002 m at (0.1, 0.2) m"
    assert (kind_of(message), kind_of("plain")) == ("gap", "")


def test_a_message_is_worded_again_with_the_messages_inside_it():
    inner = Complaint("positive", "must be over {least}", least=Quantity(0.002, "m"))
    outer = Message("channel", "Channel {number} {text}", number=2, text=inner)
    assert worded(outer, lambda field: f"{field.value * 1000:g} mm") == "Channel 2 must be over 2 mm"


def test_braces_in_a_field_stay_text():
    assert Message("name", "is odd{given}", given=Given("{0}")) == "is odd, not {0}"


def test_a_message_survives_the_way_to_another_process():
    message = Complaint("positive", "must be over {least}", least=Quantity(1, "m"))
    for twin in (pickle.loads(pickle.dumps(message)), copy.deepcopy(message)):
        assert (type(twin), twin, twin.kind, twin.fields) == (Complaint, message, "positive", message.fields)
