from PySide6.QtWidgets import QWidget


class SectionView(QWidget):  # PENDING
    def __init__(self, *parts: object) -> None:
        super().__init__()
