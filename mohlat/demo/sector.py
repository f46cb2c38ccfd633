"""These are the demo's organisations. «نمونه» in each name says that it is a sample."""

from collections.abc import Iterator

from calendars import PROVINCES
from secretariat.offices import NewOrganisation

MINISTRY_NAME = "وزارت نیرو (نمونه)"
SHOWCASE = {"company": "water-gilan", "parent": "water", "ministry": "ministry"}
"""The demo prints the sign-ins of these offices."""

_PARENTS = {
    "water": ("مادر تخصصی منابع آب نمونه", "آب منطقه‌ای نمونه"),
    "sewage": ("مادر تخصصی آب و فاضلاب نمونه", "آب و فاضلاب نمونه"),
    "grid": ("مادر تخصصی توزیع برق نمونه", "توزیع برق نمونه"),
    "power": ("مادر تخصصی تولید برق نمونه", "تولید برق نمونه"),
}
_PROVINCES = ("IR-01", "IR-00", "IR-02", "IR-05", "IR-06", "IR-07", "IR-08", "IR-10", "IR-23")

THREATS = {
    "water": ("سیلاب در حوضه بالادست", "شکست دریچه سد", "زمین‌لغزش در مخزن", "آلودگی نفتی رودخانه"),
    "sewage": ("نشت کلر در تصفیه‌خانه", "شکستگی خط انتقال آب", "قطع برق ایستگاه پمپاژ"),
    "grid": ("خاموشی گسترده پس از توفان", "آتش‌سوزی در پست فوق توزیع", "یخ‌زدگی خطوط هوایی"),
    "power": ("قطع سوخت نیروگاه", "زلزله در نیروگاه", "حمله سایبری به اتاق فرمان"),
}


def organisations() -> Iterator[NewOrganisation]:
    for code, (name, company) in _PARENTS.items():
        yield NewOrganisation(
            code=code, name=name, tier="parent", parent="ministry", province="IR-23"
        )
        for province in _PROVINCES:
            place = PROVINCES[province]
            yield NewOrganisation(
                code=f"{code}-{place.en.lower()}",
                name=f"{company} {place.fa}",
                tier="company",
                parent=code,
                province=province,
            )
