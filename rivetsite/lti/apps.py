from django.apps import AppConfig


class LtiConfig(AppConfig):
    name = "rivetsite.lti"

    def ready(self) -> None:
        from rivetsite.lti.outbox import queueing  # noqa: F401 (connects its receivers)
        from rivetsite.submissions.personal import relations

        relations.ACCOUNT.add("lti.Invitation.admin")
        relations.OWN.update({"lti.Identity.user", "lti.Lookalike.account"})
