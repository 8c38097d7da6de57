from ui.upload import upload_button

__all__ = ["upload_button"]
